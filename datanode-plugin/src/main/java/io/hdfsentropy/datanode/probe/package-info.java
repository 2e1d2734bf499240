/** Learns one disk's lasting rate and reliability from short direct reads. */
package io.hdfsentropy.datanode.probe;
