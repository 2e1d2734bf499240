package io.hdfsentropy.monitor.peers;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.monitor.rpc.CallerCheck;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSUtil;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.HAUtil;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.UserGroupInformation;

/** Another NameNode of this nameservice, where its name led when it was last looked up. */
final class Peer {
  final InetSocketAddress address;
  final Configuration conf;

  /** A host with several networks may log in, and call, under the name that its clients use. */
  private final InetSocketAddress clientAddress;

  private Peer(Configuration conf) {
    this.clientAddress = DFSUtilClient.getNNAddress(conf);
    this.conf = conf;
    this.address = NameNode.getServiceAddress(conf, /* fallback= */ true);
  }

  /** Returns them in the order of the settings, and none without HA. This asks DNS. */
  static ImmutableList<Peer> lookUpAll(Configuration conf) {
    return HAUtil.isHAEnabled(conf, DFSUtil.getNamenodeNameServiceId(conf))
        ? HAUtil.getConfForOtherNodes(conf).stream().map(Peer::new).collect(toImmutableList())
        : ImmutableList.of();
  }

  static Peer lookUp(Configuration conf, int place) {
    return new Peer(HAUtil.getConfForOtherNodes(conf).get(place));
  }

  /** Whether the caller of the current RPC is this NameNode. */
  boolean isCalling() throws IOException {
    return isCallingAs(address) || isCallingAs(clientAddress);
  }

  private boolean isCallingAs(InetSocketAddress host) throws IOException {
    if (UserGroupInformation.isSecurityEnabled()) {
      return new CallerCheck(conf, DFSConfigKeys.DFS_NAMENODE_KERBEROS_PRINCIPAL_KEY)
          .isPrincipalOf(host.getHostString());
    }
    return !host.isUnresolved()
        && host.getAddress().equals(Server.getRemoteIp())
        && NameNode.getRemoteUser()
            .getUserName()
            .equals(UserGroupInformation.getLoginUser().getUserName());
  }

  @Override
  public String toString() {
    return NetUtils.getHostPortString(address);
  }
}
