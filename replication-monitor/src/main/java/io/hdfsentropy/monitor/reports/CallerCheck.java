package io.hdfsentropy.monitor.reports;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.security.SecurityUtil;
import org.apache.hadoop.security.UserGroupInformation;

/** Decides whether the caller of the current RPC is a certain DataNode. It asks no DNS server. */
final class CallerCheck {
  private final String dataNodePrincipal;

  CallerCheck(Configuration conf) {
    dataNodePrincipal = conf.getTrimmed(DFSConfigKeys.DFS_DATANODE_KERBEROS_PRINCIPAL_KEY, "");
  }

  /** Returns why the caller cannot be that node; empty if it is. */
  Optional<String> objectionTo(DatanodeID node) throws IOException {
    String address = Server.getRemoteAddress();
    if (!node.getIpAddr().equals(address)) {
      return Optional.of("it came from " + address + ", not from " + node.getIpAddr());
    }
    if (!UserGroupInformation.isSecurityEnabled()) {
      return Optional.empty();
    }
    UserGroupInformation caller = NameNode.getRemoteUser();
    // A token or a proxy user can bear any name.
    return caller.getAuthenticationMethod() == UserGroupInformation.AuthenticationMethod.KERBEROS
            && isPrincipalOf(node, caller)
        ? Optional.empty()
        : Optional.of(quote(caller.getUserName()) + " is not that node's Kerberos principal");
  }

  /** A DataNode logs in with the host name that it registers. */
  private boolean isPrincipalOf(DatanodeID node, UserGroupInformation caller) throws IOException {
    String host = node.getHostName();
    if (!host.isEmpty()
        && caller.getUserName().equals(SecurityUtil.getServerPrincipal(dataNodePrincipal, host))) {
      return true;
    }
    // The NameNode's settings may lack the DataNodes' principal, or have only one host's.
    return Ascii.equalsIgnoreCase(
            host, Strings.nullToEmpty(SecurityUtil.getHostFromPrincipal(caller.getUserName())))
        && caller.getShortUserName().equals(UserGroupInformation.getLoginUser().getShortUserName());
  }
}
