package io.hdfsentropy.testbed.bench;

import static org.awaitility.Awaitility.await;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.RandomArrivals;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.awaitility.core.ConditionTimeoutException;

/** The steps that the scenarios of a dying node share. */
final class NodeLoss {
  static final String VICTIM = "fast1";

  private static final int ONE_HOT_FILE_IN = 10;
  private static final int OPENS_OF_A_HOT_FILE = 10;

  /** Stock needs several minutes for the longest rebuild. */
  private static final Duration PATIENCE = Duration.ofMinutes(15);

  /** The time until the hot files were whole, and until all were. */
  record Times(Duration hot, Duration all) {}

  /** How long a recovery took, and the reads that arrived before it and meanwhile. */
  record UnderReaders(Duration time, List<Duration> readsBefore, List<Duration> readsMeanwhile) {}

  private NodeLoss() {}

  static List<TestFile> hotTenthOf(List<TestFile> files) {
    return IntStream.range(0, files.size())
        .filter(i -> i % ONE_HOT_FILE_IN == 0)
        .mapToObj(files::get)
        .toList();
  }

  static void heat(FileSystem client, List<TestFile> files) throws IOException {
    for (TestFile file : files) {
      for (int open = 0; open < OPENS_OF_A_HOT_FILE; open++) {
        client.open(file.hadoopPath()).close();
      }
    }
  }

  static Times rebuild(TestCluster cluster, List<TestFile> files) {

    cluster.kill(cluster.node(VICTIM));
    Stopwatch stopwatch = Stopwatch.createStarted();
    cluster.replicas().awaitWhole(hotTenthOf(files), PATIENCE);
    Duration hot = stopwatch.elapsed();
    cluster.replicas().awaitWhole(files, PATIENCE);
    return new Times(hot, stopwatch.elapsed());
  }

  /** Kills the victim once this many reads have arrived, and closes the readers. */
  static UnderReaders rebuildUnder(
      RandomArrivals readers, int readsBefore, TestCluster cluster, String victim)
      throws IOException {
    try (readers) {
      readers.awaitArrivals(readsBefore);
      // Reads that still run on the victim fail over, and belong to neither side.
      long killedAt = System.nanoTime();
      cluster.kill(cluster.node(victim));
      long lostAt = System.nanoTime();
      cluster.replicas().awaitWhole(cluster.allFiles(), PATIENCE);
      Duration time = Duration.ofNanos(System.nanoTime() - lostAt);
      List<RandomArrivals.Read> reads = readers.finish();
      return new UnderReaders(
          time,
          timesOf(reads, read -> read.arrivedAtNanos() + read.responseTime().toNanos() < killedAt),
          timesOf(reads, read -> read.arrivedAtNanos() >= lostAt));
    }
  }

  /** MiniDFSCluster replaces the ordinary setting with this one, or with 3 seconds. */
  static ClusterBuilder noticingDecommissions(ClusterBuilder builder) {
    return builder.set(DFSConfigKeys.DFS_NAMENODE_DECOMMISSION_INTERVAL_KEY + ".testing", 1);
  }

  static Duration decommission(TestCluster cluster, TestNode node) {
    return decommissionWithin(PATIENCE, cluster, node)
        .orElseThrow(() -> new IllegalStateException(node + " has not left after " + PATIENCE));
  }

  /** Returns how long the node took to leave, or nothing if it is still there at the limit. */
  static Optional<Duration> decommissionWithin(Duration limit, TestCluster cluster, TestNode node) {
    Stopwatch stopwatch = Stopwatch.createStarted();
    cluster.dataNodes().decommission(node);
    try {
      await().atMost(limit).until(cluster.descriptor(node)::isDecommissioned);
      return Optional.of(stopwatch.elapsed());
    } catch (ConditionTimeoutException e) {
      return Optional.empty();
    }
  }

  private static List<Duration> timesOf(
      List<RandomArrivals.Read> reads, Predicate<RandomArrivals.Read> test) {
    return reads.stream().filter(test).map(RandomArrivals.Read::responseTime).toList();
  }
}
