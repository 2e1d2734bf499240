/** Sends the figures to every NameNode. */
package io.hdfsentropy.datanode.report;
