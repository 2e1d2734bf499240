/** Reads Linux's counters of disks and network links, which any user may do. */
package io.hdfsentropy.datanode.kernel;
