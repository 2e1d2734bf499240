package io.hdfsentropy.testbed;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.MiniDFSNNTopology;
import org.apache.hadoop.hdfs.client.BlockReportOptions;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.hdfs.server.namenode.NameNodeAdapter;
import org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider;
import org.apache.hadoop.hdfs.server.namenode.ha.HATestUtil;
import org.apache.hadoop.hdfs.server.namenode.ha.ObserverReadProxyProvider;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;

/** The layouts of NameNodes that a cluster can have. */
public enum NameNodes {
  ONE,
  ACTIVE_AND_STANDBY,
  /** The third NameNode is an Observer. */
  WITH_AN_OBSERVER,
  /** The same with JournalNodes and automatic failover. Clients read from the Observer. */
  AS_IN_PRODUCTION,
  TWO_NAMESERVICES;

  private static final String HA_NAMESERVICE = "minidfs-ns";
  private static final int OBSERVER = 2;

  private boolean isHighlyAvailable() {
    return this == ACTIVE_AND_STANDBY || hasAnObserver();
  }

  private boolean hasAnObserver() {
    return this == WITH_AN_OBSERVER || this == AS_IN_PRODUCTION;
  }

  /** The settings are those that the builder has been given. */
  Running start(MiniDFSCluster.Builder builder, Configuration conf, Path folder)
      throws IOException {
    QuorumServices quorum = new QuorumServices();
    try {
      MiniDFSCluster hdfs =
          (switch (this) {
                case ONE -> builder;
                case ACTIVE_AND_STANDBY -> builder.nnTopology(MiniDFSNNTopology.simpleHATopology());
                case WITH_AN_OBSERVER -> builder.nnTopology(MiniDFSNNTopology.simpleHATopology(3));
                case AS_IN_PRODUCTION -> quorum.start(builder, conf, folder, HA_NAMESERVICE, 3);
                case TWO_NAMESERVICES ->
                    builder.nnTopology(MiniDFSNNTopology.simpleFederatedTopology(2));
              })
              .build();
      Running running = new Running(this, hdfs, quorum, 0);
      if (hasAnObserver()) {
        hdfs.transitionToObserver(OBSERVER);
      }
      if (this == AS_IN_PRODUCTION) {
        quorum.startControllers(List.of(hdfs.getConfiguration(0), hdfs.getConfiguration(1)));
        running.awaitElection(0, 1);
      } else if (isHighlyAvailable()) {
        hdfs.transitionToActive(0);
      }
      if (isHighlyAvailable()) {
        DataNodes.awaitBlockReports(hdfs);
      }
      return running;
    } catch (IOException | RuntimeException e) {
      quorum.close();
      throw e;
    }
  }

  /** The NameNodes of a running cluster, of which one serves the clients. */
  public static final class Running {
    private final NameNodes layout;
    private final MiniDFSCluster hdfs;
    private final QuorumServices quorum;

    /** Kept, since a NameNode that is down cannot tell its own. */
    private final List<String> addresses;

    private volatile int active;

    private Running(NameNodes layout, MiniDFSCluster hdfs, QuorumServices quorum, int active) {
      this.quorum = quorum;
      this.addresses =
          IntStream.range(0, hdfs.getNumNameNodes())
              .mapToObj(i -> hdfs.getURI(i).toString())
              .toList();
      this.layout = layout;
      this.hdfs = hdfs;
      this.active = active;
    }

    /** DataNodes then send block reports at once, which in production can take hours. */
    public synchronized void failOver() throws IOException {
      hdfs.transitionToStandby(active);
      hdfs.transitionToActive(1 - active);
      active = 1 - active;
      DataNodes.awaitBlockReports(hdfs);
    }

    /** Stops the active NameNode, and returns once ZooKeeper has elected the other. */
    public synchronized void loseActive() {
      checkState(layout == AS_IN_PRODUCTION, "Nothing fails over by itself");
      // A crash cuts the clients off at once. An orderly stop would first close the edit log under
      // them.
      FSNamesystem namesystem = active().getNamesystem();
      namesystem.writeLock();
      try {
        NameNodeAdapter.getRpcServer(active()).stop();
      } finally {
        namesystem.writeUnlock();
      }
      hdfs.shutdownNameNode(active);
      awaitElection(1 - active);
    }

    /** Returns its name directories. */
    public synchronized List<Path> stopStandby() {
      hdfs.shutdownNameNode(1 - active);
      return hdfs.getNameDirs(1 - active).stream().map(Path::of).toList();
    }

    /**
     * Starts the NameNode that is down. No client may use erasure coding meanwhile: NameNodes in
     * one JVM share their policies, and one that starts forgets them until it has read its edits.
     */
    public synchronized void startStandby() throws IOException {
      awaitEditsOn(OBSERVER);
      hdfs.restartNameNode(1 - active, /* waitActive= */ false);
      awaitEditsOn(1 - active);
      awaitFreshReports();
    }

    public void awaitStandby() throws Exception {
      HATestUtil.waitForStandbyToCatchUp(active(), hdfs.getNameNode(1 - active));
    }

    /** A client that reads from the Observer alone, once that has caught up with the active. */
    public FileSystem observerClient() throws Exception {
      checkState(layout == WITH_AN_OBSERVER, "There is no Observer");
      active().getRpcServer().rollEditLog();
      hdfs.getNameNode(OBSERVER).getNamesystem().getEditLogTailer().doTailEdits();
      DataNodes.awaitBlockReports(hdfs);
      return FileSystem.get(hdfs.getURI(OBSERVER), clientConf());
    }

    /** Restarts the only NameNode, and returns once all DataNodes have reported to it. */
    public void restart() throws IOException {
      checkState(layout == ONE, "There are several NameNodes");
      hdfs.restartNameNode(/* waitActive= */ true);
      DataNodes.awaitBlockReports(hdfs);
    }

    /** How often a NameNode has served an RPC, such as "GetBlocks". */
    public long calls(int nameNode, String method) {
      // A method that has never been called may have no metric.
      return MetricSources.read("RpcDetailedActivityForPort" + hdfs.getNameNodePort(nameNode))
          .getOrDefault(method + "NumOps", 0)
          .longValue();
    }

    /** One of the product's metrics on the active NameNode. */
    public long metric(String name) {
      return metric(active, name);
    }

    public long metric(int nameNode, String name) {
      String ofThisPort = "HdfsEntropy-" + hdfs.getNameNodePort(nameNode);
      boolean isFirst = DefaultMetricsSystem.instance().getSource(ofThisPort) == null;
      return requireNonNull(
              MetricSources.read(isFirst ? "HdfsEntropy" : ofThisPort).get(name), name)
          .longValue();
    }

    public void awaitMetric(String name, long atLeast) {
      // The metrics of a storage type appear only once the monitor has seen a node of it.
      await(name)
          .atMost(TestCluster.PATIENCE)
          .ignoreException(NullPointerException.class)
          .until(() -> metric(name) >= atLeast);
    }

    private void awaitEditsOn(int nameNode) {
      long written = active().getFSImage().getEditLog().getSyncTxId();
      await("the edits' arrival")
          .atMost(TestCluster.PATIENCE)
          .until(() -> hdfs.getNameNode(nameNode).getFSImage().getLastAppliedTxId() >= written);
    }

    /** Hadoop's triggers for tests can wait for ever for a DataNode that is registering anew. */
    private void awaitFreshReports() {
      await("the DataNodes' block reports")
          .atMost(TestCluster.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          .until(
              () -> {
                List<DataNode> unheard =
                    hdfs.getDataNodes().stream()
                        .filter(
                            node ->
                                !all().stream()
                                    .allMatch(nameNode -> DataNodes.hasFreshReport(nameNode, node)))
                        .toList();
                for (DataNode node : unheard) {
                  node.triggerBlockReport(new BlockReportOptions.Factory().build());
                }
                return unheard.isEmpty();
              });
    }

    private void awaitElection(int... candidates) {
      active =
          await("an active NameNode")
              .atMost(TestCluster.PATIENCE)
              .until(
                  () ->
                      Arrays.stream(candidates)
                          .filter(i -> hdfs.getNameNode(i).isActiveState())
                          .findAny(),
                  OptionalInt::isPresent)
              .getAsInt();
    }

    void stop() throws IOException {
      try (quorum) {
        hdfs.shutdown();
      }
    }

    /** Those that serve this nameservice. */
    List<NameNode> all() {
      return layout.isHighlyAvailable()
          ? IntStream.range(0, hdfs.getNumNameNodes()).mapToObj(hdfs::getNameNode).toList()
          : List.of(active());
    }

    MiniDFSCluster hdfs() {
      return hdfs;
    }

    NameNode active() {
      return hdfs.getNameNode(active);
    }

    Running second() {
      checkState(layout == TWO_NAMESERVICES, "There is only one nameservice");
      return new Running(layout, hdfs, quorum, 1);
    }

    DistributedFileSystem fs() throws IOException {
      return layout.isHighlyAvailable()
          ? (DistributedFileSystem) FileSystem.get(clientConf())
          : hdfs.getFileSystem(active);
    }

    Configuration clientConf() {
      Configuration conf = new Configuration(hdfs.getConfiguration(0));
      if (layout != ONE) {
        // The first NameNode's own addresses, which would look like one more nameservice.
        conf.unset(DFSConfigKeys.DFS_NAMENODE_RPC_ADDRESS_KEY);
        conf.unset(DFSConfigKeys.DFS_NAMENODE_SERVICE_RPC_ADDRESS_KEY);
      }
      if (layout.isHighlyAvailable()) {
        // Without JournalNodes the Observer lags, and yet answers a client that fails over to it.
        List<String> known =
            layout == WITH_AN_OBSERVER ? addresses.subList(0, OBSERVER) : addresses;
        HATestUtil.setFailoverConfigurations(
            conf, HA_NAMESERVICE, known, ConfiguredFailoverProxyProvider.class);
        if (layout == AS_IN_PRODUCTION) {
          conf.set(
              HdfsClientConfigKeys.Failover.PROXY_PROVIDER_KEY_PREFIX + "." + HA_NAMESERVICE,
              ObserverReadProxyProvider.class.getName());
        }

      } else if (layout == TWO_NAMESERVICES) {
        DFSTestUtil.setFederatedConfiguration(hdfs, conf);
        FileSystem.setDefaultUri(conf, hdfs.getURI(0));
      }
      return conf;
    }
  }
}
