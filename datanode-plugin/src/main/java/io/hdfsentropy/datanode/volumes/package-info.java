/** What the disk monitor and the volume policy share. */
package io.hdfsentropy.datanode.volumes;
