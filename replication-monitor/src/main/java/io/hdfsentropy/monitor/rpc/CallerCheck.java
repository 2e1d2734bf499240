package io.hdfsentropy.monitor.rpc;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.security.SecurityUtil;
import org.apache.hadoop.security.UserGroupInformation;

/** Decides whether the caller of the current RPC is a certain daemon. It asks no DNS server. */
public final class CallerCheck {
  private final String principal;

  /** The key names the setting that holds the daemon's Kerberos principal. */
  public CallerCheck(Configuration conf, String principalKey) {
    principal = conf.getTrimmed(principalKey, "");
  }

  /** Returns why the caller cannot be the daemon on that host; empty if it is. */
  public Optional<String> objectionTo(String host, String ipAddress) throws IOException {
    String address = Server.getRemoteAddress();
    if (!ipAddress.equals(address)) {
      return Optional.of("it came from " + address + ", not from " + ipAddress);
    }
    return !UserGroupInformation.isSecurityEnabled() || isPrincipalOf(host)
        ? Optional.empty()
        : Optional.of(
            quote(NameNode.getRemoteUser().getUserName())
                + " is not that node's Kerberos principal");
  }

  /** Whether the caller has logged in as the daemon on that host. */
  public boolean isPrincipalOf(String host) throws IOException {
    UserGroupInformation caller = NameNode.getRemoteUser();
    // A token or a proxy user can bear any name.
    if (caller.getAuthenticationMethod() != UserGroupInformation.AuthenticationMethod.KERBEROS) {
      return false;
    }
    if (!host.isEmpty()
        && caller.getUserName().equals(SecurityUtil.getServerPrincipal(principal, host))) {
      return true;
    }
    // The NameNode's settings may lack the daemon's principal, or have only one host's.
    return Ascii.equalsIgnoreCase(
            host, Strings.nullToEmpty(SecurityUtil.getHostFromPrincipal(caller.getUserName())))
        && caller.getShortUserName().equals(UserGroupInformation.getLoginUser().getShortUserName());
  }
}
