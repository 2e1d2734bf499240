package io.hdfsentropy.testbed;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.medium;
import static io.hdfsentropy.testbed.Hardware.slow;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.RoundRobinVolumeChoosingPolicy;

/** Describes a cluster: {@code cluster().nodes(3, slow()).nodes(3, fast()).racks(3).start()}. */
public final class ClusterBuilder {
  private final List<Hardware> nodes = new ArrayList<>();
  private final Map<String, String> settings = new LinkedHashMap<>();
  private IntUnaryOperator rackOfNode = node -> 0;
  private IntPredicate staysStock = node -> false;
  private long blockBytes = MIB;
  private NameNodes nameNodes = NameNodes.ONE;
  private boolean product;
  private boolean diskMonitors;
  private boolean oneAddress;
  private boolean nodeGroups;
  private boolean disksFile = true;

  ClusterBuilder() {}

  /** Nine nodes in three racks, each rack with a slow, a medium and a fast one. */
  public ClusterBuilder referenceNodes() {
    return nodes(3, slow()).nodes(3, medium()).nodes(3, fast()).racks(3);
  }

  /** Puts the nodes and their clients on one host. Kerberos needs that, as it goes by names. */
  public ClusterBuilder onOneAddress() {
    oneAddress = true;
    return this;
  }

  public ClusterBuilder nodes(int count, Hardware hardware) {
    nodes.addAll(Collections.nCopies(count, hardware));
    return this;
  }

  /** Deals the nodes out to this many racks, in the order in which they were added. */
  public ClusterBuilder racks(int count) {
    rackOfNode = node -> node % count;
    return this;
  }

  /** Gives each node's rack, in the order in which they were added. */
  public ClusterBuilder onRacks(int... racks) {
    rackOfNode = node -> racks[node];
    return this;
  }

  /** Gives each node a node group of its own within its rack. */
  public ClusterBuilder inNodeGroups() {
    nodeGroups = true;
    return this;
  }

  public ClusterBuilder blockBytes(long bytes) {
    blockBytes = bytes;
    return this;
  }

  public ClusterBuilder with(NameNodes layout) {
    nameNodes = layout;
    return this;
  }

  /** Applies the shipped site file. The product's jar must be on the class path. */
  public ClusterBuilder withProduct() {
    product = true;
    return this;
  }

  /**
   * Applies the shipped site file of the DataNodes too. They find no device under their simulated
   * disks and so measure nothing, but follow marks and choose volumes.
   */
  public ClusterBuilder withDataNodePart() {
    diskMonitors = true;
    return withProduct();
  }

  /** The same, but only on every second node. */
  public ClusterBuilder withDataNodePartOnHalf() {
    staysStock = node -> node % 2 == 1;
    return withDataNodePart();
  }

  /** Starts with no disks file; {@link TestCluster#describeDisks} adds it later. */
  public ClusterBuilder withoutDisksFile() {
    disksFile = false;
    return this;
  }

  /**
   * For a test that relies on where its files land. Hadoop passes over a node that its last
   * heartbeat showed busy, and a whole batch of files is written in about one heartbeat.
   */
  public ClusterBuilder placingRegardlessOfLoad() {
    return set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOAD_KEY, false);
  }

  /** Overrides a Hadoop or product setting. */
  public ClusterBuilder set(String key, Object value) {
    settings.put(key, String.valueOf(value));
    return this;
  }

  public TestCluster start() throws IOException {
    DiskJournal journal = new DiskJournal();
    Network network = new Network(oneAddress);
    List<TestNode> testNodes = createNodes(journal, network);
    ConfDirectory directory = ConfDirectory.create();
    try {
      if (disksFile) {
        directory.describe(testNodes);
      }
      NameNodes.Running running = startHdfs(testNodes, directory);
      return new TestCluster(
          running,
          new DataNodes(running, new CopyOnWriteArrayList<>(testNodes), journal, network),
          directory);
    } catch (IOException | RuntimeException e) {
      directory.close();
      throw e;
    }
  }

  private List<TestNode> createNodes(DiskJournal journal, Network network) {
    Multiset<String> named = HashMultiset.create();
    List<TestNode> testNodes = new ArrayList<>();
    for (Hardware hardware : nodes) {
      named.add(hardware.name());
      String host = hardware.name() + named.count(hardware.name());
      String rack = "/rack" + (rackOfNode.applyAsInt(testNodes.size()) + 1);
      testNodes.add(
          new TestNode(host, nodeGroups ? rack + "/" + host : rack, hardware, journal, network));
    }
    return testNodes;
  }

  private NameNodes.Running startHdfs(List<TestNode> testNodes, ConfDirectory directory)
      throws IOException {
    Configuration conf = new HdfsConfiguration();
    conf.setClassLoader(directory.classLoader());
    if (product) {
      conf.addResource(Checkout.file("conf/hdfs-entropy-site.xml").toUri().toURL());
    }
    if (diskMonitors) {
      conf.addResource(Checkout.file("conf/hdfs-entropy-datanode-site.xml").toUri().toURL());
      conf.set("dfs.entropy.datanode.sysfs", directory.path().resolve("no-sysfs").toString());
    }
    conf.set("dfs.entropy.datanode.state.dir", directory.path().resolve("marks").toString());
    conf.set("dfs.entropy.datanode.smart.dir", directory.path().resolve("smart").toString());
    // Created first, since its constructor changes settings that are set back below.
    MiniDFSCluster.Builder hdfs =
        new MiniDFSCluster.Builder(conf, directory.path().resolve("hdfs").toFile());
    scaleDown(conf);
    settings.forEach(conf::set);
    hdfs.numDataNodes(testNodes.size())
        .hosts(testNodes.stream().map(TestNode::host).toArray(String[]::new))
        .racks(testNodes.stream().map(TestNode::rack).toArray(String[]::new))
        .storagesPerDatanode(nodes.isEmpty() ? 1 : nodes.get(0).storageTypes().size())
        .storageTypes(
            nodes.stream()
                .map(node -> node.storageTypes().toArray(StorageType[]::new))
                .toArray(StorageType[][]::new))
        .checkDataNodeAddrConfig(true)
        .dataNodeConfOverlays(
            IntStream.range(0, testNodes.size())
                .mapToObj(i -> settingsOf(i, testNodes.get(i)))
                .toArray(Configuration[]::new));
    return nameNodes.start(hdfs, conf, directory.path());
  }

  private Configuration settingsOf(int number, TestNode node) {
    Configuration conf = node.settings();
    if (staysStock.test(number)) {
      conf.set(DFSConfigKeys.DFS_DATANODE_PLUGINS_KEY, "");
      conf.set(
          DFSConfigKeys.DFS_DATANODE_FSDATASET_VOLUME_CHOOSING_POLICY_KEY,
          RoundRobinVolumeChoosingPolicy.class.getName());
    }
    return conf;
  }

  /** Fits Hadoop's defaults to small blocks and short runs. */
  private void scaleDown(Configuration conf) {
    conf.setLong(DFSConfigKeys.DFS_BLOCK_SIZE_KEY, blockBytes);
    conf.setLong(DFSConfigKeys.DFS_NAMENODE_MIN_BLOCK_SIZE_KEY, 0);
    conf.setLong(DFSConfigKeys.DFS_BALANCER_GETBLOCKS_MIN_BLOCK_SIZE_KEY, 1024);
    conf.set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "1s");
    conf.set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "1s");
    conf.setBoolean(
        DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOAD_KEY,
        DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOAD_DEFAULT);
    conf.setInt("dfs.client.block.write.locateFollowingBlock.initial.delay.ms", 20);
    conf.setInt("dfs.client.block.write.locateFollowingBlock.retries", 15);
    // sendfile would go round the simulated disk; without it, packets have the buffer's size.
    conf.setBoolean(DFSConfigKeys.DFS_DATANODE_TRANSFERTO_ALLOWED_KEY, false);
    conf.setInt("io.file.buffer.size", 64 * 1024);
    // The scanner's reads would take disk time at random.
    conf.setLong(DFSConfigKeys.DFS_DATANODE_SCAN_PERIOD_HOURS_KEY, -1);
  }
}
