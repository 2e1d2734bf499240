package io.hdfsentropy.balancer;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSUtil;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.SecurityUtil;
import org.apache.hadoop.security.UserGroupInformation;

/** Connections to every nameservice of the cluster, each holding the stock balancer's lock. */
final class Nameservices implements Closeable {
  private static final Path LOCK = new Path("/system/balancer.id");
  private static final String LOCK_OWNER = "Balancer";

  /** Another balancer holds the lock. */
  static final class AlreadyRunningException extends IOException {
    private static final long serialVersionUID = 1L;

    AlreadyRunningException(URI nameservice, IOException cause) {
      super("Another balancer is running on " + nameservice + ": it holds " + LOCK, cause);
    }
  }

  private final List<NameNodeConnector> connectors = new ArrayList<>();

  private Nameservices() {}

  static Nameservices connect(Configuration conf) throws IOException {
    logIn(conf);
    Nameservices nameservices = new Nameservices();
    try {
      for (URI uri : addresses(conf)) {
        nameservices.add(uri, conf);
      }
      return nameservices;
    } catch (IOException | RuntimeException e) {
      nameservices.close();
      throw e;
    }
  }

  List<NameNodeConnector> connectors() {
    return connectors;
  }

  @Override
  public void close() {
    connectors.forEach(NameNodeConnector::close);
  }

  /** Without their paths: hdfs://ns and hdfs://ns/ would lock each other out. */
  private static Set<URI> addresses(Configuration conf) throws IOException {
    Set<URI> addresses = new TreeSet<>();
    DFSUtil.getInternalNsRpcUris(conf)
        .forEach(uri -> addresses.add(URI.create(uri.getScheme() + "://" + uri.getAuthority())));
    if (addresses.isEmpty()) {
      throw new IOException("No HDFS is configured: set fs.defaultFS, or pass -fs hdfs://NAMENODE");
    }
    return addresses;
  }

  private void add(URI uri, Configuration conf) throws IOException {
    try {
      connectors.addAll(
          NameNodeConnector.newNameNodeConnectors(
              Collections.singleton(uri),
              DFSUtilClient.getNameServiceIds(conf),
              LOCK_OWNER,
              LOCK,
              conf,
              NameNodeConnector.DEFAULT_MAX_IDLE_ITERATIONS));
    } catch (IOException e) {
      // Only its message tells this failure from any other.
      boolean locked = String.valueOf(e.getMessage()).startsWith("Another " + LOCK_OWNER);
      throw locked ? new AlreadyRunningException(uri, e) : e;
    }
  }

  private static void logIn(Configuration conf) throws IOException {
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
}
