/** Hadoop's DataNode reports in the model's terms, and views of them for RPC handlers. */
package io.hdfsentropy.support.cluster;
