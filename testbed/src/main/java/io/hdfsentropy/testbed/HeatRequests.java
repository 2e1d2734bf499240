package io.hdfsentropy.testbed;

import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.ipc.ProtobufRpcEngine2;
import org.apache.hadoop.ipc.ProtocolInfo;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolClientSideTranslatorPB;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolPB;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.KerberosInfo;
import org.apache.hadoop.security.UserGroupInformation;

/** Asks a NameNode for its heat as another NameNode would, under the current user's name. */
public final class HeatRequests {
  /** The product's protocol, declared anew so that a change to it is noticed. */
  @KerberosInfo(serverPrincipal = DFSConfigKeys.DFS_NAMENODE_KERBEROS_PRINCIPAL_KEY)
  @ProtocolInfo(
      protocolName = "org.apache.hadoop.hdfs.server.protocol.NamenodeProtocol",
      protocolVersion = 1_000_001)
  public interface Protocol extends GenericRefreshProtocolPB {}

  private HeatRequests() {}

  /** Returns the reason for a refusal, or nothing if the active NameNode has answered. */
  public static Optional<String> refusalOf(
      TestCluster cluster, String fromAddress, String blockPoolId) throws IOException {
    Configuration conf = cluster.conf();
    BoundSocketFactory.bind(conf, fromAddress);
    RPC.setProtocolEngine(conf, Protocol.class, ProtobufRpcEngine2.class);
    try (var channel =
        new GenericRefreshProtocolClientSideTranslatorPB(
            RPC.getProxy(
                Protocol.class,
                RPC.getProtocolVersion(Protocol.class),
                cluster.nameNodes().active().getNameNodeAddress(),
                UserGroupInformation.getCurrentUser(),
                conf,
                NetUtils.getDefaultSocketFactory(conf)))) {
      RefreshResponse answer =
          channel.refresh(blockPoolId, new String[] {"0", "0"}).iterator().next();
      return answer.getReturnCode() == 0 ? Optional.empty() : Optional.of(answer.getMessage());
    }
  }
}
