package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;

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
import io.hdfsentropy.testbed.kernel.KernelCluster;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.net.DFSNetworkTopology;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;
import org.jspecify.annotations.Nullable;

/**
 * Measured nodes of three disks each, evenly filled whatever their rate. Placement and the order of
 * reads are stock's, so that the imbalance costs the clients something.
 */
final class UnbalancedCluster implements Closeable {
  private static final int READ_BYTES = 64 * 1024;
  private static final int SIMULATED_BLOCKS = 720;
  private static final ImmutableMap<String, String> STOCK_DECISIONS =
      ImmutableMap.of(
          DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
          BlockPlacementPolicyDefault.class.getName(),
          DFSConfigKeys.DFS_NET_TOPOLOGY_IMPL_KEY,
          DFSNetworkTopology.class.getName());

  /** Where the disks come from, and how many reads a second keep the slow ones about 30% busy. */
  enum Disks {
    SIMULATED(86),
    KERNEL(50);

    final int lightReadsPerSecond;

    Disks(int lightReadsPerSecond) {
      this.lightReadsPerSecond = lightReadsPerSecond;
    }
  }

  private final Closer closer = Closer.create();
  private final Configuration conf;
  private final FileSystem fs;
  private final List<TestFile> files;
  private final @Nullable KernelCluster kernel;

  UnbalancedCluster(Disks disks) throws Exception {
    try {
      if (disks == Disks.KERNEL) {
        kernel =
            closer.register(DiskClusterScenarios.diskCluster(Contender.PRODUCT, STOCK_DECISIONS));
        DiskClusterScenarios.awaitMeasured(kernel, kernel.nodes());
        files = kernel.write("/data", DiskClusterScenarios.BLOCKS, KernelCluster.BLOCK_BYTES);
        conf = kernel.conf();
        fs = kernel.fs();
      } else {
        kernel = null;
        ClusterBuilder builder = Contender.PRODUCT.multiDiskCluster();
        STOCK_DECISIONS.forEach(builder::set);
        TestCluster cluster = closer.register(builder.start());
        closer.register(new SimulatedLoadReports(cluster));
        files = fillEvenly(cluster, SIMULATED_BLOCKS);
        conf = cluster.conf();
        fs = cluster.fs();
      }
    } catch (Exception e) {
      closer.close();
      throw e;
    }
  }

  /** The same layout every time, since where the few hottest files lie would outweigh all else. */
  static List<TestFile> fillEvenly(TestCluster cluster, int blocks) throws IOException {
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

  /** Each replica, as its path and its host. */
  Set<String> replicas() throws IOException {
    return KernelCluster.replicasOf(fs, files);
  }

  long blockBytes() {
    return files.get(0).length();
  }

  /** Replicas that have just moved would otherwise be read from memory. */
  void emptyCaches() throws IOException, InterruptedException {
    if (kernel != null) {
      kernel.emptyCaches();
    }
  }

  @Override
  public void close() throws IOException {
    closer.close();
  }
}
