package io.hdfsentropy.testbed;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.MiniDFSNNTopology;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.hdfs.server.namenode.ha.HATestUtil;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;

/** The layouts of NameNodes that a cluster can have. */
public enum NameNodes {
  ONE,
  ACTIVE_AND_STANDBY,
  /** The third NameNode is an Observer. */
  WITH_AN_OBSERVER,
  TWO_NAMESERVICES;

  private static final String HA_NAMESERVICE = "minidfs-ns";
  private static final int OBSERVER = 2;

  private boolean isHighlyAvailable() {
    return this == ACTIVE_AND_STANDBY || this == WITH_AN_OBSERVER;
  }

  MiniDFSCluster.Builder configure(MiniDFSCluster.Builder hdfs) {
    return switch (this) {
      case ONE -> hdfs;
      case ACTIVE_AND_STANDBY -> hdfs.nnTopology(MiniDFSNNTopology.simpleHATopology());
      case WITH_AN_OBSERVER -> hdfs.nnTopology(MiniDFSNNTopology.simpleHATopology(3));
      case TWO_NAMESERVICES -> hdfs.nnTopology(MiniDFSNNTopology.simpleFederatedTopology(2));
    };
  }

  Running start(MiniDFSCluster hdfs) throws IOException {
    if (this == WITH_AN_OBSERVER) {
      hdfs.transitionToObserver(OBSERVER);
    }
    if (isHighlyAvailable()) {
      hdfs.transitionToActive(0);
      DataNodes.awaitBlockReports(hdfs);
    }
    return new Running(this, hdfs, 0);
  }

  /** The NameNodes of a running cluster, of which one serves the clients. */
  public static final class Running {
    private final NameNodes layout;
    private final MiniDFSCluster hdfs;
    private volatile int active;

    private Running(NameNodes layout, MiniDFSCluster hdfs, int active) {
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
      return new Running(layout, hdfs, 1);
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
        HATestUtil.setFailoverConfigurations(hdfs, conf, HA_NAMESERVICE);
      } else if (layout == TWO_NAMESERVICES) {
        DFSTestUtil.setFederatedConfiguration(hdfs, conf);
        FileSystem.setDefaultUri(conf, hdfs.getURI(0));
      }
      return conf;
    }
  }
}
