package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static com.google.common.collect.ImmutableMap.toImmutableMap;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterators;
import com.google.common.io.Closer;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.RandomArrivals;
import io.hdfsentropy.testbed.SimulatedLoadReports;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.ToolRun;
import io.hdfsentropy.testbed.kernel.CacheTurnover;
import io.hdfsentropy.testbed.kernel.KernelCluster;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.net.DFSNetworkTopology;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;
import org.apache.hadoop.util.functional.FunctionRaisingIOE;

/**
 * Nodes that are evenly filled whatever their rate, for one trial of a balancer after another.
 * Placement and the order of reads are stock's, so that the imbalance costs the clients something.
 */
final class UnbalancedCluster implements Closeable {
  private static final int READ_BYTES = 64 * 1024;
  private static final ImmutableMap<String, String> STOCK_DECISIONS =
      ImmutableMap.of(
          DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
          BlockPlacementPolicyDefault.class.getName(),
          DFSConfigKeys.DFS_NET_TOPOLOGY_IMPL_KEY,
          DFSNetworkTopology.class.getName());

  /** Starts a cluster. */
  interface Starter {
    UnbalancedCluster start() throws IOException;
  }

  /** What differs between simulated disks and the kernel's. */
  private interface Disks {
    void setThrottled(boolean throttled) throws IOException;

    default void emptyCaches() throws IOException {}
  }

  /** This many short reads a second keep the slow disks busy for about a quarter of the time. */
  final int lightReadsPerSecond;

  /** How long after a move the disks may still be writing it. */
  final Duration writeBack;

  final DistributedFileSystem fs;
  final List<TestFile> files;

  private final Closer closer;
  private final Configuration conf;
  private final Disks disks;
  private final ReplicaLayout layout;

  private UnbalancedCluster(Closer closer, TestCluster cluster, int blocks) throws IOException {
    this.closer = closer;
    this.lightReadsPerSecond = 86;
    this.writeBack = Duration.ZERO;
    this.fs = cluster.fs();
    this.files = fillEvenly(cluster, blocks);
    this.conf = cluster.conf();
    this.disks = cluster::setThrottled;
    this.layout = new ReplicaLayout(fs, files);
  }

  private UnbalancedCluster(Closer closer, KernelCluster cluster, int blocks, int blockBytes)
      throws IOException {
    this.closer = closer;
    this.lightReadsPerSecond = 90;
    this.writeBack = CacheTurnover.WRITE_BACK;
    this.fs = cluster.fs();
    this.files = cluster.write("/data", blocks, blockBytes);
    this.conf = cluster.conf();
    this.disks =
        new Disks() {
          @Override
          public void setThrottled(boolean throttled) throws IOException {
            cluster.setThrottled(throttled);
          }

          @Override
          public void emptyCaches() throws IOException {
            cluster.emptyCaches();
          }
        };
    this.layout = new ReplicaLayout(fs, files);
  }

  /** The reference cluster as it is, with one disk a node. */
  static UnbalancedCluster reference(int blocks, int blockBytes) throws IOException {
    return closedOnFailure(
        closer ->
            new UnbalancedCluster(
                closer,
                closer.register(Contender.STOCK.referenceCluster().blockBytes(blockBytes).start()),
                blocks));
  }

  /** The reference cluster with three disks a node, which report their load. */
  static UnbalancedCluster multiDisk(int blocks) throws IOException {
    return closedOnFailure(
        closer -> {
          ClusterBuilder builder = Contender.PRODUCT.multiDiskCluster();
          STOCK_DECISIONS.forEach(builder::set);
          TestCluster cluster = closer.register(builder.start());
          closer.register(new SimulatedLoadReports(cluster));
          return new UnbalancedCluster(closer, cluster, blocks);
        });
  }

  /** The disk cluster, once it has measured itself. */
  static UnbalancedCluster onKernelDisks(int blocks, int blockBytes) throws IOException {
    return closedOnFailure(
        closer -> {
          KernelCluster cluster =
              closer.register(
                  DiskClusterScenarios.measuredCluster(Contender.PRODUCT, STOCK_DECISIONS));
          cluster.turnCachesOver();
          return new UnbalancedCluster(closer, cluster, blocks, blockBytes);
        });
  }

  private static UnbalancedCluster closedOnFailure(
      FunctionRaisingIOE<Closer, UnbalancedCluster> start) throws IOException {
    Closer closer = Closer.create();
    try {
      return start.apply(closer);
    } catch (IOException | RuntimeException e) {
      closer.close();
      throw e;
    }
  }

  /** The same layout every time, since where the few hottest files lie would outweigh all else. */
  private static List<TestFile> fillEvenly(TestCluster cluster, int blocks) throws IOException {
    List<TestNode> nodes = cluster.nodes();
    for (int first = 0; first < nodes.size(); first++) {
      for (int step = 1; step <= 2; step++) {
        // Racks take turns, so the last two of these share one.
        List<TestNode> holders =
            IntStream.of(first, first + step, first + step + 3)
                .mapToObj(i -> nodes.get(i % nodes.size()))
                .toList();
        cluster.files(blocks / nodes.size() / 2).on(holders).write();
      }
    }
    List<TestFile> files = new ArrayList<>(cluster.allFiles());
    Collections.shuffle(files, new Random(1));
    cluster.replicas().awaitWhole(files);
    return files;
  }

  ToolRun run(String balancer, String... flags) throws Exception {
    ToolRun run = ToolRun.of(new Configuration(conf), balancer, flags);
    checkState(
        run.exitCode() == 0 || balancer.equals(ToolRun.STOCK_BALANCER),
        "The balancer ended with %s",
        run);
    return run;
  }

  /** Short reads of every part of every file in turn, so that none finds an earlier one cached. */
  Supplier<RandomArrivals.Request> shortReads() {
    List<RandomArrivals.Request> reads = new ArrayList<>();
    for (TestFile file : files) {
      for (int from = 0; from < file.length(); from += READ_BYTES) {
        long position = from;
        reads.add(
            () -> {
              try (FSDataInputStream in = fs.open(file.hadoopPath())) {
                in.readFully(position, new byte[READ_BYTES]);
              }
            });
      }
    }
    Collections.shuffle(reads, new Random(1));
    return Iterators.cycle(reads)::next;
  }

  /** Completes when a replica has moved after this call. */
  CompletableFuture<Void> firstMove() throws IOException {
    Map<String, Integer> before = blocksByNode();
    return CompletableFuture.runAsync(
        () ->
            await("the first move")
                .atMost(TestCluster.PATIENCE)
                .until(() -> !blocksByNode().equals(before)));
  }

  private Map<String, Integer> blocksByNode() throws IOException {
    return Stream.of(fs.getDataNodeStats())
        .collect(toImmutableMap(DatanodeInfo::getDatanodeUuid, DatanodeInfo::getNumBlocks));
  }

  long bytesMoved() throws IOException {
    return layout.movedReplicas().stream().mapToLong(TestFile::length).sum();
  }

  /** Undoes the moves of the last trial. */
  void reset() throws IOException {
    disks.setThrottled(false);
    layout.restore();
    disks.emptyCaches();
    disks.setThrottled(true);
  }

  @Override
  public void close() throws IOException {
    closer.close();
  }
}
