/** The optional DataNode part, which Hadoop loads by name. */
package io.hdfsentropy.datanode;
