/** Adds protocols to the NameNode's RPC servers, and checks who calls them. */
package io.hdfsentropy.monitor.rpc;
