package io.hdfsentropy.cli.common;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.cli.nodes.LiveListing;
import io.hdfsentropy.cli.nodes.NodeListing;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.admin.AnyMonitor;
import io.hdfsentropy.support.admin.ClusterMeasurements;
import io.hdfsentropy.support.admin.Installation;
import io.hdfsentropy.support.admin.MonitorClient;
import io.hdfsentropy.support.settings.InvalidSettingException;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSUtil;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.AccessControlException;

/** Finds the NameNodes and DataNodes through Hadoop's client. */
public final class LiveCluster {
  /** Hadoop's defaults would keep an operator waiting for minutes on a NameNode that is down. */
  private static final ImmutableMap<String, String> IMPATIENCE =
      ImmutableMap.of(
          CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_MAX_RETRIES_KEY, "0",
          CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_MAX_RETRIES_ON_SOCKET_TIMEOUTS_KEY, "0",
          HdfsClientConfigKeys.Failover.MAX_ATTEMPTS_KEY, "4");

  private final Configuration conf;
  private final URI uri;

  LiveCluster(Configuration settings) throws IOException {
    conf = new Configuration(settings);
    IMPATIENCE.forEach(conf::set);

    URI defaultUri = FileSystem.getDefaultUri(conf);
    boolean isHdfs =
        HdfsConstants.HDFS_URI_SCHEME.equals(defaultUri.getScheme())
            && defaultUri.getHost() != null;
    Collection<URI> uris =
        isHdfs ? ImmutableList.of(defaultUri) : new TreeSet<>(DFSUtil.getInternalNsRpcUris(conf));
    if (uris.isEmpty()) {
      throw new IOException("this needs a cluster: set fs.defaultFS, or pass -fs hdfs://NAMENODE");
    }
    uri = uris.iterator().next();
  }

  public String name() {
    return uri.toString();
  }

  /** The nodes with what they have measured, or else with a note that this could not be had. */
  public NodeListing nodes() throws IOException {
    NodeListing.Builder listing = listNodes();
    try {
      ClusterMeasurements measurements = ClusterMeasurements.ask(anyMonitor());
      listing.measured(measurements.nodes());
      if (!measurements.settled) {
        listing
            .gapsBuilder()
            .add("Some DataNodes are still measuring their disks, so the rates may change.");
      }
    } catch (IOException e) {
      listing
          .gapsBuilder()
          .add("Measured rates are left out, as no NameNode tells them: " + UserText.causeOf(e));
    }
    return listing.build();
  }

  public NodeListing nodesWith(ClusterMeasurements measurements) throws IOException {
    return listNodes().measured(measurements.nodes()).build();
  }

  private NodeListing.Builder listNodes() throws IOException {
    try (DFSClient client = new DFSClient(uri, conf)) {
      return LiveListing.of(
          Arrays.asList(client.getDatanodeStorageReport(HdfsConstants.DatanodeReportType.LIVE)),
          Arrays.asList(client.datanodeReport(HdfsConstants.DatanodeReportType.DEAD)));
    } catch (RemoteException e) {
      if (e.getClassName().equals(AccessControlException.class.getName())) {
        throw new IOException(
            "only a superuser may list the DataNodes; give --report with the JSON of the NameNode's"
                + " /jmx instead",
            e);
      }
      throw e;
    }
  }

  /** The NameNodes of the default file system's nameservice. */
  public List<MonitorClient> nameNodes() {
    return MonitorClient.ofNameservice(uri, conf);
  }

  /** The cluster's nameservices, of which {@link #nameNodes} serve one. */
  public Collection<String> nameservices() {
    Collection<String> internal = internalNameservices();
    return internal.isEmpty() ? DFSUtilClient.getNameServiceIds(conf) : internal;
  }

  public AnyMonitor anyMonitor() {
    return new AnyMonitor(nameNodes());
  }

  /** The NameNodes of every nameservice. */
  public List<MonitorClient> allNameNodes() {
    Map<String, MonitorClient> byAddress = new LinkedHashMap<>();
    List<MonitorClient> all = new ArrayList<>(nameNodes());
    Collection<String> internal = internalNameservices();
    DFSUtilClient.getHaNnRpcAddresses(conf)
        .forEach(
            (name, addresses) -> {
              if (internal.isEmpty() || internal.contains(name)) {
                addresses.values().forEach(address -> all.add(new MonitorClient(address, conf)));
              }
            });
    all.forEach(monitor -> byAddress.putIfAbsent(monitor.address(), monitor));
    return ImmutableList.copyOf(byAddress.values());
  }

  private Collection<String> internalNameservices() {
    return conf.getTrimmedStringCollection(DFSConfigKeys.DFS_INTERNAL_NAMESERVICES_KEY);
  }

  /** What is installed on this host, in the form in which a NameNode tells it. */
  public JsonNode localInstallation() {
    // The default model serves: it changes nothing here, and a bad one is reported separately.
    try {
      return new Installation()
          .describe(
              conf,
              new HadoopEnvironment(conf).disks(null, Settings.RELIABILITY.defaultValue()),
              "");
    } catch (IOException | InvalidSettingException e) {
      return new Installation().describe(conf, RateTable.EMPTY, UserText.causeOf(e));
    }
  }
}
