package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import com.google.common.util.concurrent.RateLimiter;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.SyntheticDataNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;

/** Balancing, and planning to. */
final class BalanceScenarios {
  /** In points of utilisation. The reference cluster with 360 blocks is a fifth full. */
  static final String STOCK_THRESHOLD = "1";

  /** The same goal in the product's unit, which is percent of a node's target. */
  static final String SAME_THRESHOLD = "5";

  private static final int BLOCKS = 360;
  private static final int PASSES = 300;
  private static final long SMALL_BLOCK_BYTES = 64 * 1024;
  private static final int PLANNED_NODES = 5_000;

  private BalanceScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "balance",
            "the reference cluster filled evenly; capacity follows rate, so all have the same to"
                + " move",
            Scenario.eachRun(BalanceScenarios::balance)),
        new Scenario(
                "balance-plan",
                "hdfs balancer -dryRun against a NameNode that knows 5,000 DataNodes",
                BalanceScenarios::plan)
            .ofTheProductAlone(),
        new Scenario(
                "balance-under-writes",
                "300 passes of one block each, while clients write and delete more than it moves",
                Scenario.eachRun(BalanceScenarios::underWrites))
            .ofTheProductAlone());
  }

  private static void balance(Contender contender, Results results) throws Exception {
    try (TestCluster cluster = Contender.placedByStock(contender.referenceCluster()).start()) {
      List<TestFile> files = cluster.files(BLOCKS).write();
      Multiset<String> before = cluster.replicas().countByHost(files);
      cluster.awaitReports();

      Stopwatch stopwatch = Stopwatch.createStarted();
      long moved = blocksMovedByARun(cluster, contender);
      Duration time = stopwatch.elapsed();
      double furthest = percentFromTargetOfTheFurthestNode(cluster);
      long movedAgain = blocksMovedByARun(cluster, contender);

      cluster.verify();
      long netChange = Multisets.difference(before, cluster.replicas().countByHost(files)).size();
      results.add(
          "time over the limit",
          contender,
          Results.ratio(time, cluster.timeAtFullRate(2 * netChange * MIB)));
      results.add("seconds", contender, Results.seconds(time));
      results.add("percent that the furthest node is from its target", contender, furthest);
      results.add("net change, MiB", contender, (double) netChange);
      results.add("bytes moved over the net change", contender, (double) moved / netChange);
      results.add("MiB moved by a second run", contender, (double) movedAgain);
    }
  }

  /** Capacity follows rate here, so both balancers have the same targets. */
  private static double percentFromTargetOfTheFurthestNode(TestCluster cluster) {
    Collection<Double> loads = cluster.replicas().loads().values();
    return 100
        * loads.stream().mapToDouble(load -> Math.abs(load * loads.size() - 1)).max().orElseThrow();
  }

  private static long blocksMovedByARun(TestCluster cluster, Contender contender) throws Exception {
    cluster.journal().clear();
    ToolRun run =
        switch (contender) {
          case STOCK ->
              ToolRun.of(cluster.conf(), ToolRun.STOCK_BALANCER, "-threshold", STOCK_THRESHOLD);
          case TUNED ->
              ToolRun.of(
                  cluster.conf(),
                  ToolRun.STOCK_BALANCER,
                  "-Ddfs.balancer.max-no-move-interval=2000",
                  "-threshold",
                  STOCK_THRESHOLD,
                  "-sortTopNodes");
          case PRODUCT ->
              ToolRun.of(cluster.conf(), ToolRun.ENTROPY_BALANCER, "-threshold", SAME_THRESHOLD);
        };
    // Stock can give up on the last few blocks; the net change shows how far it got.
    boolean stockGaveUp =
        contender != Contender.PRODUCT
            && run.exitCode() == ExitStatus.NO_MOVE_PROGRESS.getExitCode();
    checkState(run.exitCode() == 0 || stockGaveUp, "The balancer ended with %s", run);
    // The balancer's lock file is written too.
    Set<Long> data =
        cluster.replicas().blocksOf(cluster.allFiles()).stream()
            .map(BlockInfo::getBlockId)
            .collect(Collectors.toSet());
    return cluster.journal().events(DiskJournal.Action.FINISHED_WRITING).stream()
        .filter(write -> data.contains(write.blockId()))
        .count();
  }

  /** Stock judges no pass by what it has freed, so there is nothing to compare. */
  private static void underWrites(Contender contender, Results results) throws Exception {
    ClusterBuilder builder =
        Contender.placedByStock(contender.emptyCluster())
            .nodes(2, fast())
            .blockBytes(SMALL_BLOCK_BYTES)
            .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "50ms")
            .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "50ms")
            .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOAD_KEY, false);
    try (TestCluster cluster = builder.start()) {
      cluster.files(3 * PASSES).replication(1).on(cluster.nodes("fast1")).write();
      Future<ToolRun> running =
          cluster
              .tools()
              .startRunning(
                  ToolRun.ENTROPY_BALANCER,
                  "-Ddfs.balancer.max-size-to-move=1",
                  "-maxBytes",
                  Long.toString(PASSES * SMALL_BLOCK_BYTES));
      Random random = new Random(1);
      RateLimiter batches = RateLimiter.create(2);
      Deque<List<TestFile>> written = new ArrayDeque<>();
      long clientBlocks = 0;
      while (!running.isDone()) {
        batches.acquire();
        written.add(
            cluster
                .files(1 + random.nextInt(8))
                .replication(1)
                .on(cluster.nodes(random.nextInt(4) == 0 ? "fast2" : "fast1"))
                .write());
        clientBlocks += written.getLast().size();
        if (written.size() > 20) {
          cluster.delete(written.remove());
        }
      }
      ToolRun run = running.get();
      results.add("exit code", contender, (double) run.exitCode());
      results.add(
          "lines of the progress table",
          contender,
          (double) run.out().lines().filter(line -> line.contains("hdfs://")).count());
      results.add("blocks that clients wrote", contender, (double) clientBlocks);
      cluster.verifyOnceSettled();
    }
  }

  /** Stock has no dry run. The time includes the NameNode's report and the printing. */
  private static void plan(Contender contender, int runs, Results results) throws Exception {
    try (TestCluster cluster = contender.emptyCluster().nodes(1, fast()).start();
        SyntheticDataNodes nodes = new SyntheticDataNodes(cluster, PLANNED_NODES)) {
      for (int run = 0; run < runs; run++) {
        Stopwatch stopwatch = Stopwatch.createStarted();
        ToolRun dryRun = ToolRun.of(cluster.conf(), ToolRun.ENTROPY_BALANCER, "-dryRun");
        results.add("seconds", contender, Results.seconds(stopwatch.elapsed()));
        checkState(
            dryRun.out().lines().count() > PLANNED_NODES, "The plan lacks nodes: %s", dryRun.err());
      }
    }
  }
}
