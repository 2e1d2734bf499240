/** Finds, reads, watches and writes the disks file. */
package io.hdfsentropy.support.disks;
