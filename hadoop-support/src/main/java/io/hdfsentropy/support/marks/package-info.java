/** The operator's marks on a DataNode's disks, which the commands write and the DataNode reads. */
package io.hdfsentropy.support.marks;
