/** Shares heat among the NameNodes of a nameservice, whatever their HA state. */
package io.hdfsentropy.monitor.peers;
