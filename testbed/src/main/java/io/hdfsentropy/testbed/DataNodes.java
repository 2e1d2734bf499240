package io.hdfsentropy.testbed;

import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.MoreCollectors;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.MiniDFSCluster.DataNodeProperties;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeAdminManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.DataNodeTestUtils;
import org.apache.hadoop.hdfs.server.datanode.StorageLocation;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.NameNode;

/** What happens to a cluster's DataNodes: they join, die, return and leave. */
public final class DataNodes {
  private final NameNodes.Running nameNodes;
  private final MiniDFSCluster hdfs;
  final DiskJournal journal;
  final Network network;
  private final List<TestNode> live;
  private final Map<TestNode, DataNodeProperties> stopped = new ConcurrentHashMap<>();

  /** The list of live nodes is shared among nameservices, and must be thread-safe. */
  DataNodes(
      NameNodes.Running nameNodes, List<TestNode> live, DiskJournal journal, Network network) {
    this.nameNodes = nameNodes;
    this.hdfs = nameNodes.hdfs();
    this.live = live;
    this.journal = journal;
    this.network = network;
  }

  /** Starts one more node, which the disks file does not describe yet. */
  public TestNode add(String host, Hardware hardware, String rack) throws IOException {
    TestNode node = new TestNode(host, rack, hardware, journal, network);
    Configuration conf = nameNodes.clientConf();
    node.settings().forEach(setting -> conf.set(setting.getKey(), setting.getValue()));
    hdfs.startDataNodes(
        conf,
        1,
        /* manageDfsDirs= */ true,
        null,
        new String[] {rack},
        new String[] {host},
        null,
        /* setupHostsFile= */ false,
        /* checkDataNodeAddrConfig= */ true);
    live.add(node);
    return node;
  }

  /** Stops the nodes, and spares the NameNodes the ten minutes that they take to notice. */
  public void kill(TestNode... nodes) {
    Arrays.stream(nodes).forEach(this::stop);
    declareDead(nodes);
  }

  /** Stops a node, which the NameNodes go on taking for alive. */
  public void stop(TestNode node) {
    String address = dataNode(node).getDatanodeId().getXferAddr();
    live.remove(node);
    stopped.put(node, hdfs.stopDataNode(address));
  }

  public void declareDead(TestNode... stoppedNodes) {
    onEachNameNode(
        blocks -> {
          for (TestNode node : stoppedNodes) {
            DFSTestUtil.setDatanodeDead(descriptor(blocks, lastRunOf(node)));
          }
          BlockManagerTestUtil.checkHeartbeat(blocks);
        });
  }

  /** Destroys all that a stopped node holds, as replacing its disks does. */
  public void wipe(TestNode stoppedNode) throws IOException {
    Configuration conf = lastRunOf(stoppedNode).getConf();
    for (StorageLocation storage : DataNode.getStorageLocations(conf)) {
      MoreFiles.deleteDirectoryContents(
          Path.of(storage.getUri()), RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  /** Starts a stopped node again, and returns once every NameNode knows its replicas. */
  public void revive(TestNode stoppedNode) throws IOException {
    hdfs.restartDataNode(stopped.remove(stoppedNode));
    DataNode dataNode = dataNode(stoppedNode);
    for (NameNode nameNode : nameNodes.all()) {
      BlockManager blocks = nameNode.getNamesystem().getBlockManager();
      await("the block report of " + stoppedNode)
          .atMost(TestCluster.PATIENCE)
          .until(() -> dataNode.isDatanodeFullyStarted() && hasReported(blocks, dataNode));
    }
    live.add(stoppedNode);
  }

  /** Begins to decommission a node. */
  public void decommission(TestNode node) {
    administer(node, DatanodeAdminManager::startDecommission);
  }

  public void recommission(TestNode node) {
    administer(node, DatanodeAdminManager::stopDecommission);
  }

  public void enterMaintenance(TestNode node) {
    administer(node, (admin, descriptor) -> admin.startMaintenance(descriptor, Long.MAX_VALUE));
  }

  /** While this is on, a replica costs three times as much to read with probability 1 - R. */
  public void setFaultyReads(boolean faulty) {
    live.forEach(node -> node.disks().setFaultyReads(faulty));
  }

  /** The node's data directories, in the order of its settings. */
  public List<Path> directoriesOf(TestNode node) {
    return DataNode.getStorageLocations(dataNode(node).getConf()).stream()
        .map(storage -> Path.of(storage.getUri()))
        .toList();
  }

  DataNodes seenFrom(NameNodes.Running others) {
    return new DataNodes(others, live, journal, network);
  }

  List<TestNode> live() {
    return List.copyOf(live);
  }

  DataNode dataNode(TestNode node) {
    return hdfs.getDataNodes().stream()
        .filter(
            dataNode ->
                dataNode
                    .getConf()
                    .get(DFSConfigKeys.DFS_DATANODE_HOST_NAME_KEY)
                    .equals(node.host()))
        .collect(MoreCollectors.onlyElement());
  }

  /** Hadoop's own triggers wait a tenth of a second for each node in turn. */
  static void awaitHeartbeats(MiniDFSCluster hdfs) throws IOException {
    Clients.forAll(
        hdfs.getDataNodes(),
        dataNode -> {
          // A trigger returns when the heartbeat begins, which shows that the one before has ended.
          DataNodeTestUtils.triggerHeartbeat(dataNode);
          DataNodeTestUtils.triggerHeartbeat(dataNode);
        });
  }

  static void awaitBlockReports(MiniDFSCluster hdfs) throws IOException {
    awaitHeartbeats(hdfs);
    Clients.forAll(hdfs.getDataNodes(), DataNodeTestUtils::triggerBlockReport);
  }

  /** After a failover, a NameNode deletes no replica of a node until that has reported again. */
  static boolean hasFreshReport(NameNode nameNode, DataNode dataNode) {
    DatanodeDescriptor node = descriptor(nameNode.getNamesystem().getBlockManager(), dataNode);
    return node != null
        && node.checkBlockReportReceived()
        && Arrays.stream(node.getStorageInfos())
            .noneMatch(DatanodeStorageInfo::areBlockContentsStale);
  }

  private DataNode lastRunOf(TestNode stoppedNode) {
    return requireNonNull(stopped.get(stoppedNode), "The node is running").getDatanode();
  }

  private static boolean hasReported(BlockManager blocks, DataNode dataNode) {
    DatanodeDescriptor node = descriptor(blocks, dataNode);
    return node != null
        && node.getXferPort() == dataNode.getXferPort()
        && node.checkBlockReportReceived();
  }

  static DatanodeDescriptor descriptor(BlockManager blocks, DataNode dataNode) {
    return blocks.getDatanodeManager().getDatanode(dataNode.getDatanodeUuid());
  }

  private void administer(
      TestNode node, BiConsumer<DatanodeAdminManager, DatanodeDescriptor> action) {
    DataNode dataNode = dataNode(node);
    onEachNameNode(
        blocks ->
            action.accept(
                blocks.getDatanodeManager().getDatanodeAdminManager(),
                descriptor(blocks, dataNode)));
  }

  private void onEachNameNode(Consumer<BlockManager> action) {
    for (NameNode nameNode : nameNodes.all()) {
      FSNamesystem namesystem = nameNode.getNamesystem();
      namesystem.writeLock();
      try {
        action.accept(namesystem.getBlockManager());
      } finally {
        namesystem.writeUnlock();
      }
    }
  }
}
