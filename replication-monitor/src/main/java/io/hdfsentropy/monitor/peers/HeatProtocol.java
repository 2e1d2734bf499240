package io.hdfsentropy.monitor.peers;

import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.ipc.ProtocolInfo;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolPB;
import org.apache.hadoop.security.KerberosInfo;

/**
 * The RPC by which a NameNode fetches the opens that another has served. It borrows the messages of
 * Hadoop's generic refresh, and is registered as a further version of Hadoop's NameNode protocol,
 * whose ACL it thus has.
 *
 * <p>The identifier of a call is the block pool's ID. The arguments are the run and the position of
 * the last answer. The answer's message is a {@link HeatNews}, unless its code is {@link #REFUSED}.
 */
@KerberosInfo(serverPrincipal = DFSConfigKeys.DFS_NAMENODE_KERBEROS_PRINCIPAL_KEY)
@ProtocolInfo(
    protocolName = "org.apache.hadoop.hdfs.server.protocol.NamenodeProtocol",
    protocolVersion = HeatProtocol.VERSION)
public interface HeatProtocol extends GenericRefreshProtocolPB {
  /** Hadoop's own version is 1, and this is far from any that it may get. */
  long VERSION = 1_000_001;

  int ANSWERED = 0;

  /** The message is the reason. */
  int REFUSED = 1;
}
