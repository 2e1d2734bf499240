/** Follows all of a DataNode's disks, and shows them in its metrics. */
package io.hdfsentropy.datanode.disks;
