package io.hdfsentropy.testbed;

import static org.awaitility.Awaitility.await;

import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.collect.Streams;
import com.google.common.collect.TreeMultiset;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.hdfs.protocol.BlockType;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.awaitility.core.ConditionTimeoutException;

/** Reads the NameNode's block map directly, so that looking does not heat a file. */
public final class Replicas {
  private static final int MAX_BLOCKS_DESCRIBED = 10;

  private final TestCluster cluster;
  private final FSNamesystem namesystem;

  Replicas(TestCluster cluster) {
    this.cluster = cluster;
    this.namesystem = cluster.namesystem();
  }

  public List<BlockInfo> blocksOf(List<TestFile> files) {
    return underLock(
        () -> files.stream().flatMap(file -> Arrays.stream(inode(file).getBlocks())).toList());
  }

  /** The nodes with a replica that is neither corrupt nor about to be deleted. */
  public List<DatanodeDescriptor> holdersOf(BlockInfo block) {
    BlockManager blocks = namesystem.getBlockManager();
    return underLock(
        () ->
            Arrays.stream(blocks.getStorages(block))
                .map(DatanodeStorageInfo::getDatanodeDescriptor)
                .filter(node -> !blocks.isExcess(node, block) && !isCorrupt(block, node))
                .toList());
  }

  /** The hosts that the NameNode would choose for a new block. Nothing is written. */
  public List<String> newPipeline(int replicas) throws IOException {
    return Arrays.stream(
            namesystem
                .getBlockManager()
                .chooseTarget4NewBlock(
                    "/new",
                    replicas,
                    null,
                    new HashSet<>(),
                    cluster.blockBytes(),
                    null,
                    HdfsConstants.HOT_STORAGE_POLICY_ID,
                    BlockType.CONTIGUOUS,
                    null,
                    null))
        .map(disk -> disk.getDatanodeDescriptor().getHostName())
        .toList();
  }

  /** How many replicas of the files each host holds. */
  public Multiset<String> countByHost(List<TestFile> files) {
    Multiset<String> counts = TreeMultiset.create();
    blocksOf(files)
        .forEach(block -> holdersOf(block).forEach(node -> counts.add(node.getHostName())));
    return counts;
  }

  /** Each live node's part of the time that it takes to read all replicas (L). */
  public Map<TestNode, Double> loads() {
    Multiset<String> counts = countByHost(cluster.allFiles());
    Map<TestNode, Double> loads = new LinkedHashMap<>();
    cluster
        .nodes()
        .forEach(
            node ->
                loads.put(
                    node, counts.count(node.host()) / node.hardware().effectiveBytesPerSecond()));
    double total = loads.values().stream().mapToDouble(Double::doubleValue).sum();
    loads.replaceAll((node, time) -> time / total);
    return loads;
  }

  /** H / log n, worked out from the replicas and the real disks rather than by the product. */
  public double entropyRatio() {
    Collection<Double> loads = loads().values();
    return loads.stream().filter(load -> load > 0).mapToDouble(load -> -load * Math.log(load)).sum()
        / Math.log(loads.size());
  }

  public boolean isWhole(BlockInfo block) {
    BlockManager blocks = namesystem.getBlockManager();
    return underLock(
        () -> blocks.countNodes(block).liveReplicas() >= blocks.getExpectedRedundancyNum(block));
  }

  /** The blocks on the node that lack replicas elsewhere, for the message of a failure. */
  public List<String> describeNeedy(TestNode node) {
    return underLock(
        () ->
            Arrays.stream(cluster.descriptor(node).getStorageInfos())
                .flatMap(disk -> Streams.stream(BlockManagerTestUtil.getBlockIterator(disk)))
                .filter(block -> !block.isDeleted() && (!isWhole(block) || !block.isComplete()))
                .map(this::describe)
                .toList());
  }

  public void awaitWhole(List<TestFile> files) {
    awaitWhole(files, TestCluster.PATIENCE);
  }

  public void awaitWhole(List<TestFile> files, Duration patience) {
    awaitWholeOrDeleted(blocksOf(files), patience);
  }

  public void awaitWholeOrDeleted(List<BlockInfo> blocks) {
    awaitWholeOrDeleted(blocks, TestCluster.PATIENCE);
  }

  private void awaitWholeOrDeleted(List<BlockInfo> blocks, Duration patience) {
    List<BlockInfo> waiting = new ArrayList<>(blocks);
    try {
      await("all replicas")
          .atMost(patience)
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(25))
          .until(
              () -> {
                waiting.removeIf(block -> block.isDeleted() || isWhole(block));
                return waiting.isEmpty();
              });
    } catch (ConditionTimeoutException e) {
      throw new AssertionError(underLock(() -> explain(List.copyOf(waiting))), e);
    }
  }

  /** Adds what "hdfs dfsadmin -metasave" would show: the queues, the orders and the nodes. */
  private String explain(List<BlockInfo> needy) {
    StringWriter text = new StringWriter();
    try (PrintWriter out = new PrintWriter(text)) {
      out.println(needy.size() + " blocks still lack replicas, among them:");
      needy.stream()
          .filter(block -> !block.isDeleted())
          .limit(MAX_BLOCKS_DESCRIBED)
          .map(this::describe)
          .forEach(out::println);
      namesystem.getBlockManager().metaSave(out);
    }
    return text.toString();
  }

  private String describe(BlockInfo block) {
    return "%s of %s, %s, %d live, on %s"
        .formatted(
            block,
            namesystem.getBlockCollection(block.getBlockCollectionId()).getName(),
            block.getBlockUCState(),
            namesystem.getBlockManager().countNodes(block).liveReplicas(),
            Lists.transform(holdersOf(block), DatanodeDescriptor::getHostName));
  }

  private boolean isCorrupt(BlockInfo block, DatanodeDescriptor node) {
    Collection<DatanodeDescriptor> corrupt = namesystem.getBlockManager().getCorruptReplicas(block);
    return corrupt != null && corrupt.contains(node);
  }

  private INodeFile inode(TestFile file) {
    try {
      return namesystem.getFSDirectory().getINode(file.path()).asFile();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private <T> T underLock(Supplier<T> action) {
    namesystem.readLock();
    try {
      return action.get();
    } finally {
      namesystem.readUnlock();
    }
  }
}
