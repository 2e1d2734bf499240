package io.hdfsentropy.testbed.bench;

import static io.hdfsentropy.testbed.Hardware.MIB;

import com.google.common.base.Stopwatch;
import com.google.common.collect.MoreCollectors;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.SyntheticDataNodes;
import io.hdfsentropy.testbed.TestCluster;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.namenode.AuditLogger;
import org.apache.hadoop.hdfs.server.namenode.SyntheticFiles;

/** What recovery and heat cost a large NameNode. */
final class NameNodeScenarios {
  private static final int NODES = 500;
  private static final int MILLION = 1_000_000;
  private static final int HEARTBEATS_WATCHED = 7;
  private static final int OPENS_PER_BATCH = 80_000;

  private NameNodeScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "lock-hold",
            "recovery's holds of the namesystem lock, with 500 DataNodes",
            NameNodeScenarios::lockHolds),
        new Scenario(
                "heat-heap",
                "the heap that heat takes after opens of 10 million files",
                Scenario.eachRun(NameNodeScenarios::heatHeap))
            .ofTheProductAlone());
  }

  /** A NameNode with production's block size and intervals, whose holds of the lock are timed. */
  static ClusterBuilder largeCluster(Contender contender) {
    return contender
        .tuneRecovery(contender.emptyCluster())
        .blockBytes(128 * MIB)
        .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "3s")
        .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "3s")
        .set(DFSConfigKeys.DFS_NAMENODE_LOCK_DETAILED_METRICS_KEY, true);
  }

  private static void lockHolds(Contender contender, int runs, Results results) throws Exception {
    try (TestCluster cluster = largeCluster(contender).start();
        SyntheticDataNodes nodes = new SyntheticDataNodes(cluster, NODES)) {
      LockHolds holds = LockHolds.of(cluster.namesystem());
      SyntheticFiles files = new SyntheticFiles(cluster.namesystem());
      for (int millions : new int[] {1, 10}) {
        files.addDamagedBlocks(
            millions * MILLION
                - (int) cluster.namesystem().getBlockManager().getLowRedundancyBlocks());
        // Moves the new blocks to the old generation, where a real NameNode has them.
        System.gc();
        for (int run = 0; run < runs; run++) {
          long copiesBefore = nodes.copiesMade();
          Stopwatch stopwatch = Stopwatch.createStarted();
          List<Duration> times = holds.during(Duration.ofSeconds(3 * HEARTBEATS_WATCHED));
          double seconds = Results.seconds(stopwatch.elapsed());
          String queue = millions + " million queued: ";
          results.add(queue + "p99 hold, ms", contender, 1000 * Results.p99Seconds(times));
          results.add(
              queue + "longest hold, ms",
              contender,
              1000 * Results.seconds(Collections.max(times)));
          results.add(
              queue + "percent of the time held",
              contender,
              100 * Results.totalSeconds(times) / seconds);
          results.add(
              queue + "copies a second", contender, (nodes.copiesMade() - copiesBefore) / seconds);
        }
      }
    }
  }

  /** Stock keeps no heat. */
  private static void heatHeap(Contender contender, Results results) throws Exception {
    try (TestCluster cluster = contender.emptyCluster().start()) {
      new SyntheticFiles(cluster.namesystem()).addEmptyFiles(10 * MILLION);
      AuditLogger logger =
          cluster.namesystem().getAuditLoggers().stream()
              .filter(each -> each.getClass().getName().equals(AuditLoggerBenchmark.HEAT_LOGGER))
              .collect(MoreCollectors.onlyElement());
      long before = liveHeapBytes();
      Stopwatch stopwatch = Stopwatch.createStarted();
      for (int file = 0; file < 10 * MILLION; file++) {
        logger.logAuditEvent(
            true,
            "user",
            InetAddress.getLoopbackAddress(),
            "open",
            SyntheticFiles.pathOf(file),
            null,
            null);
        if ((file + 1) % (OPENS_PER_BATCH / 2) == 0) {
          cluster.nameNodes().awaitMetric("HeatOpensCounted", file + 1 - OPENS_PER_BATCH);
        }
      }
      cluster.nameNodes().awaitMetric("HeatOpensCounted", 10 * MILLION);
      results.add(
          "opens counted a second", contender, 10 * MILLION / Results.seconds(stopwatch.elapsed()));
      results.add("growth of the live heap, MB", contender, (liveHeapBytes() - before) / 1e6);
      results.add("files with heat", contender, (double) cluster.nameNodes().metric("HeatFiles"));
    }
  }

  private static long liveHeapBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
