package io.hdfsentropy.monitor.peers;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.monitor.rpc.CallerCheck;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSUtil;
import org.apache.hadoop.hdfs.HAUtil;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.UserGroupInformation;

/** Another NameNode of this nameservice, where its name led when it was last looked up. */
final class Peer {
  final InetSocketAddress address;
  final Configuration conf;

  private Peer(Configuration conf) {
    this.conf = conf;
    this.address = NameNode.getServiceAddress(conf, /* fallback= */ true);
  }

  /** Returns them in the order of the settings, and none without HA. This asks DNS. */
  static ImmutableList<Peer> lookUpAll(Configuration conf) {
    return HAUtil.isHAEnabled(conf, DFSUtil.getNamenodeNameServiceId(conf))
        ? HAUtil.getConfForOtherNodes(conf).stream().map(Peer::new).collect(toImmutableList())
        : ImmutableList.of();
  }

  /** Whether the caller of the current RPC is this NameNode. */
  boolean isCalling() throws IOException {
    return !address.isUnresolved()
        && !new CallerCheck(conf, DFSConfigKeys.DFS_NAMENODE_KERBEROS_PRINCIPAL_KEY)
            .objectionTo(address.getHostString(), address.getAddress().getHostAddress())
            .isPresent()
        // Without Kerberos, the name is all that tells the NameNode from its host's other users.
        && (UserGroupInformation.isSecurityEnabled()
            || NameNode.getRemoteUser()
                .getUserName()
                .equals(UserGroupInformation.getLoginUser().getUserName()));
  }

  @Override
  public String toString() {
    return NetUtils.getHostPortString(address);
  }
}
