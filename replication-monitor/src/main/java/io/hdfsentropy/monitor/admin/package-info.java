/** What a NameNode tells its operators: the answers to commands, and the metrics. */
package io.hdfsentropy.monitor.admin;
