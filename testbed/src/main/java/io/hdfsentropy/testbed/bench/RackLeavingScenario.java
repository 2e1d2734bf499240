package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Stopwatch;
import com.google.common.util.concurrent.Uninterruptibles;
import io.hdfsentropy.testbed.SyntheticDataNodes;
import io.hdfsentropy.testbed.TestCluster;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;
import org.apache.hadoop.hdfs.server.namenode.EditLogFileOutputStream;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.SyntheticFiles;

/** What recovery and heat together cost the clients of a large and busy NameNode. */
final class RackLeavingScenario {
  private static final int NODES = 3_000;
  private static final String RACK = "/rack0";
  private static final int FILES = 100_000;
  private static final int BLOCKS_PER_FILE = 10;
  private static final int OPENS_PER_SECOND = 2_000;
  private static final int MKDIRS_PER_SECOND = 100;

  /** Time for the JVM to compile what is measured. */
  private static final Duration WARM_UP = Duration.ofSeconds(9);

  private static final Duration WINDOW = Duration.ofSeconds(21);

  private RackLeavingScenario() {}

  static Scenario scenario() {
    return new Scenario(
        "rack-leaving",
        "3,000 DataNodes with 200 transfers each; a rack leaves while files are opened",
        (contender, runs, results) -> {
          // The machine's own disk would otherwise set the time of mkdirs.
          EditLogFileOutputStream.setShouldSkipFsyncForTesting(true);
          for (int run = 0; run < runs; run++) {
            measure(contender, results);
          }
        });
  }

  private static void measure(Contender contender, Results results) throws Exception {
    try (TestCluster cluster =
            NameNodeScenarios.largeCluster(contender)
                .set(DFSConfigKeys.DFS_NAMENODE_ACCESSTIME_PRECISION_KEY, 0)
                // Hadoop's scan of the leaving nodes costs every contender the same, and would
                // hide what differs. It runs once, before the measurement.
                .set(DFSConfigKeys.DFS_NAMENODE_DECOMMISSION_INTERVAL_KEY + ".testing", 3600)
                .set(DFSConfigKeys.DFS_NAMENODE_DECOMMISSION_BLOCKS_PER_INTERVAL_KEY, 10_000_000)
                .start();
        SyntheticDataNodes nodes = new SyntheticDataNodes(cluster, NODES)) {
      LockHolds holds = LockHolds.of(cluster.namesystem());
      new SyntheticFiles(cluster.namesystem()).addFilesOnRack(RACK, FILES, BLOCKS_PER_FILE);
      decommissionRack(cluster.namesystem());
      // Moves the new blocks to the old generation, where a real NameNode has them.
      System.gc();

      ZipfDistribution ranks = new ZipfDistribution(new Well19937c(1), FILES, 1);
      try (SteadyCalls opens =
              new SteadyCalls(
                  OPENS_PER_SECOND,
                  number ->
                      cluster
                          .fs()
                          .getClient()
                          .getLocatedBlocks(SyntheticFiles.pathOf(ranks.sample() - 1), 0, 1));
          SteadyCalls mkdirs =
              new SteadyCalls(
                  MKDIRS_PER_SECOND, number -> cluster.fs().mkdirs(new Path("/new/" + number)))) {
        Uninterruptibles.sleepUninterruptibly(WARM_UP);
        mkdirs.takeTimes();
        long copiesBefore = nodes.copiesMade();
        Stopwatch stopwatch = Stopwatch.createStarted();
        List<Duration> held = holds.during(WINDOW);
        double seconds = Results.seconds(stopwatch.elapsed());
        checkState(
            contender != Contender.PRODUCT || cluster.nameNodes().metric("HeatOpensCounted") > 0,
            "The opens do not reach the audit logger");
        long copies = nodes.copiesMade() - copiesBefore;

        results.add("p99 of mkdirs, ms", contender, 1000 * Results.p99Seconds(mkdirs.takeTimes()));
        results.add("lock time per copy, us", contender, 1e6 * Results.totalSeconds(held) / copies);
        results.add(
            "percent of the time held", contender, 100 * Results.totalSeconds(held) / seconds);
        results.add("copies a second", contender, copies / seconds);
        results.add(
            "percent of copies across racks",
            contender,
            100.0 * nodes.copiesAcrossRacks() / nodes.copiesMade());
        results.add(
            "busiest node, Gb/s sent and received",
            contender,
            8e-9 * nodes.bytesOfBusiestNode() / Results.seconds(WARM_UP.plus(WINDOW)));
      }
    }
  }

  private static void decommissionRack(FSNamesystem namesystem)
      throws ExecutionException, InterruptedException {
    DatanodeManager nodes = namesystem.getBlockManager().getDatanodeManager();
    namesystem.writeLock();
    try {
      nodes.getDatanodes().stream()
          .filter(node -> node.getNetworkLocation().equals(RACK))
          .forEach(nodes.getDatanodeAdminManager()::startDecommission);
    } finally {
      namesystem.writeUnlock();
    }
    BlockManagerTestUtil.recheckDecommissionState(nodes);
  }
}
