package io.hdfsentropy.testbed.bench;

import static io.hdfsentropy.testbed.Hardware.MIB;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** Where writes land, and how fast they go. */
final class WriteScenarios {
  private static final int TIMED_FILES = 180;
  private static final int WRITERS = 36;
  private static final int SPLIT_REPLICAS = 2_700;
  private static final int SPLIT_BLOCK_BYTES = 32 * 1024;

  private WriteScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "write",
            "180 blocks with three replicas, 36 writers",
            Scenario.eachRun(WriteScenarios::throughput)),
        new Scenario(
            "split",
            "the busiest node over a perfect split, after writing 2,700 replicas",
            Scenario.eachRun(WriteScenarios::split)));
  }

  private static void throughput(Contender contender, Results results) throws IOException {
    try (TestCluster cluster = contender.referenceCluster().start()) {
      Stopwatch stopwatch = Stopwatch.createStarted();
      cluster.files(TIMED_FILES).atDiskSpeed(WRITERS).write();
      Duration time = stopwatch.elapsed();
      results.add("write throughput, MiB/s", contender, TIMED_FILES / Results.seconds(time));
      results.add(
          "write time over the limit",
          contender,
          Results.ratio(time, cluster.timeAtFullRate(3 * TIMED_FILES * MIB)));
      cluster.verify();
    }
  }

  private static void split(Contender contender, Results results) throws IOException {
    results.add(
        "reference, replication 1", contender, busiestNode(contender.referenceCluster(), 1));
    results.add(
        "reference, replication 3", contender, busiestNode(contender.referenceCluster(), 3));
    results.add(
        "rates 1:2:3, 6 nodes, 1 rack", contender, busiestNode(layout(contender, 2, 1, 2, 3), 3));
    results.add(
        "rates 1:4, 6 nodes, 3 racks",
        contender,
        busiestNode(layout(contender, 3, 1, 4).racks(3), 3));
    results.add(
        "rates 1:5, 8 nodes, 2 racks",
        contender,
        busiestNode(layout(contender, 4, 1, 5).racks(2), 3));
    results.add(
        "rates 2:3:4:8, 12 nodes, a rack per rate",
        contender,
        busiestNode(
            layout(contender, 3, 2, 3, 4, 8).onRacks(0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3), 3));
  }

  private static ClusterBuilder layout(Contender contender, int nodesOfEachRate, int... rates) {
    ClusterBuilder builder = contender.emptyCluster();
    Arrays.stream(rates)
        .forEach(
            rate ->
                builder.nodes(
                    nodesOfEachRate, Contender.sized(Hardware.of("rate" + rate + "-", rate))));
    return builder;
  }

  private static double busiestNode(ClusterBuilder builder, int replication) throws IOException {
    try (TestCluster cluster = builder.blockBytes(SPLIT_BLOCK_BYTES).start()) {
      cluster.files(SPLIT_REPLICAS / replication).replication(replication).write();
      cluster.verify();
      Multiset<String> replicas = cluster.replicas().countByHost(cluster.allFiles());
      double longestSeconds =
          cluster.nodes().stream()
              .mapToDouble(
                  node ->
                      replicas.count(node.host())
                          / node.hardware().bytesPerSecond()
                          * SPLIT_BLOCK_BYTES)
              .max()
              .orElseThrow();
      return longestSeconds
          / Results.seconds(cluster.timeAtFullRate((long) replicas.size() * SPLIT_BLOCK_BYTES));
    }
  }
}
