package io.hdfsentropy.support.reports;

import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.ipc.ProtocolInfo;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolPB;
import org.apache.hadoop.security.KerberosInfo;

/**
 * The RPC by which DataNodes report their disks. It borrows the messages of Hadoop's generic
 * refresh, so that it needs no protobuf of its own, but not its registry, which locks and logs
 * every call.
 *
 * <p>It is registered as a further version of Hadoop's DataNode protocol. It thus has the ACL of
 * heartbeats, where a protocol with a name of its own would be refused under service-level
 * authorization.
 *
 * <p>The identifier of a call is the DataNode's UUID. The arguments are its load, its description
 * or an empty text, and its typical slowdowns; the last two may be missing. The answer is a {@link
 * ReportOutcome}. Its message is the milliseconds until the next report, a space, and the cluster's
 * typical slowdowns.
 */
@KerberosInfo(serverPrincipal = DFSConfigKeys.DFS_NAMENODE_KERBEROS_PRINCIPAL_KEY)
@ProtocolInfo(
    protocolName = "org.apache.hadoop.hdfs.server.protocol.DatanodeProtocol",
    protocolVersion = DiskReportProtocol.VERSION)
public interface DiskReportProtocol extends GenericRefreshProtocolPB {
  /** Hadoop's own version is 1, and this is far from any that it may get. */
  long VERSION = 1_000_001;
}
