/** Shares a DataNode's new blocks among its disks. */
package io.hdfsentropy.core.volumes;
