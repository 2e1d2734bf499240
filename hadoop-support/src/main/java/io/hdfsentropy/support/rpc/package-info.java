/** Calls the protocols that the monitor adds to a NameNode's RPC servers. */
package io.hdfsentropy.support.rpc;
