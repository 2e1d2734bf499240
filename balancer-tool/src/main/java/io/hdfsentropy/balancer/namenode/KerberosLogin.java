package io.hdfsentropy.balancer.namenode;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.SecurityUtil;
import org.apache.hadoop.security.UserGroupInformation;

/** Logs in from the stock balancer's keytab settings, and stays logged in. */
public final class KerberosLogin {
  private KerberosLogin() {}

  public static void logIn(Configuration conf) throws IOException {
    if (conf.getBoolean(
        DFSConfigKeys.DFS_BALANCER_KEYTAB_ENABLED_KEY,
        DFSConfigKeys.DFS_BALANCER_KEYTAB_ENABLED_DEFAULT)) {
      UserGroupInformation.setConfiguration(conf);
      String address =
          conf.getTrimmed(
              DFSConfigKeys.DFS_BALANCER_ADDRESS_KEY, DFSConfigKeys.DFS_BALANCER_ADDRESS_DEFAULT);
      SecurityUtil.login(
          conf,
          DFSConfigKeys.DFS_BALANCER_KEYTAB_FILE_KEY,
          DFSConfigKeys.DFS_BALANCER_KERBEROS_PRINCIPAL_KEY,
          NetUtils.createSocketAddr(address, 0).getHostName());
    }
  }

  /** Does nothing unless the login is from a keytab and its ticket is about to expire. */
  public static void renewIfDue() throws IOException {
    UserGroupInformation.getLoginUser().checkTGTAndReloginFromKeytab();
  }
}
