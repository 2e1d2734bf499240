package io.hdfsentropy.balancer;

import static io.hdfsentropy.balancer.Clusters.balance;
import static io.hdfsentropy.balancer.Clusters.counts;
import static io.hdfsentropy.balancer.Clusters.pileOn;
import static io.hdfsentropy.balancer.Clusters.smallBlocks;
import static io.hdfsentropy.balancer.Clusters.startBalancing;
import static io.hdfsentropy.testbed.Hardware.fast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.NameNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.ToolRun;
import java.util.List;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** High availability and federation. */
class NameservicesIT {
  @Test
  @Tag("slow")
  void survivesAFailoverWithOneLockForTwoSpellingsOfTheAddress() throws Exception {
    try (TestCluster cluster =
        smallBlocks().nodes(2, Hardware.of("tiny", 1)).with(NameNodes.ACTIVE_AND_STANDBY).start()) {
      pileOn(cluster, "tiny1", 80);
      Future<ToolRun> running =
          startBalancing(
              cluster,
              "-Ddfs.client.failover.sleep.base.millis=50",
              "-fs",
              FileSystem.getDefaultUri(cluster.conf()) + "/");

      cluster.nameNodes().failOver();

      assertThat(running.get().exitCode()).isZero();
      assertThat(running.get().out()).containsOnlyOnce("Time Stamp");
      assertThat(cluster.fs().exists(new Path("/system/balancer.id"))).isFalse();
      cluster.verify();
      assertThat(counts(cluster).get(1)).isBetween(36, 44);
    }
  }

  @Test
  void listsBlocksOnTheStandbyAndNoFasterThanAllowed() throws Exception {
    try (TestCluster cluster =
        smallBlocks()
            .nodes(2, fast())
            .with(NameNodes.ACTIVE_AND_STANDBY)
            .set(DFSConfigKeys.DFS_NAMENODE_GETBLOCKS_CHECK_OPERATION_KEY, false)
            .set("dfs.ha.tail-edits.period", "1s")
            .start()) {
      pileOn(cluster, "fast1", 18);
      cluster.nameNodes().awaitStandby();
      cluster.hdfs().triggerBlockReports();
      Stopwatch took = Stopwatch.createStarted();

      ToolRun run =
          balance(
              cluster, "-Ddfs.namenode.get-blocks.max-qps=2", "-Ddfs.balancer.getBlocks.size=128k");

      assertThat(run.exitCode()).isZero();
      assertThat(cluster.nameNodes().calls(1, "GetBlocks"))
          .isBetween(2L, 2 * took.elapsed().toMillis() / 1000 + 2);
      assertThat(cluster.nameNodes().calls(0, "GetBlocks")).isZero();
      cluster.verify();
    }
  }

  @Test
  void blockPoolPolicyBalancesEachChosenPoolOnItsOwn() throws Exception {
    try (TestCluster first =
        smallBlocks().nodes(2, fast()).with(NameNodes.TWO_NAMESERVICES).start()) {
      TestCluster second = first.secondNameservice();
      pileOn(first, "fast1", 20);
      pileOn(second, "fast2", 20);

      assertThat(balance(first).out()).containsSubsequence("Moved 0 B", "Moved 0 B");
      assertThat(
              balance(
                      first,
                      "-policy",
                      "blockpool",
                      "-blockpools",
                      second.namesystem().getBlockPoolId())
                  .exitCode())
          .isZero();

      assertThat(counts(first)).containsExactly(20, 0);
      assertThat(counts(second)).containsExactly(10, 10);
      first.verify();
      second.verify();
    }
  }

  @Test
  void everyNameserviceGetsItsShareOfTheBudget() throws Exception {
    try (TestCluster first =
        smallBlocks().nodes(2, fast()).with(NameNodes.TWO_NAMESERVICES).start()) {
      TestCluster second = first.secondNameservice();
      pileOn(first, "fast1", 40);
      pileOn(second, "fast1", 40);

      assertThat(balance(first, "-maxBytes", "1m").exitCode()).isZero();

      first.verifyOnceSettled();
      second.verifyOnceSettled();
      assertThat(List.of(counts(first).get(1), counts(second).get(1))).containsExactly(4, 4);
    }
  }

  @Test
  void serviceRunsRoundAfterRoundWithoutLeakingThreads() throws Exception {
    try (TestCluster first =
        smallBlocks()
            .nodes(2, fast())
            .with(NameNodes.TWO_NAMESERVICES)
            .set(DFSConfigKeys.DFS_BLOCK_ACCESS_TOKEN_ENABLE_KEY, true)
            .start()) {
      TestCluster second = first.secondNameservice();
      pileOn(first, "fast1", 10);
      Future<ToolRun> service =
          startBalancing(
              first, "-Ddfs.balancer.service.interval=50ms", "-asService", "-policy", "blockpool");
      try {
        pileOn(second, "fast1", 10);
        await()
            .atMost(TestCluster.PATIENCE)
            .until(
                () ->
                    counts(first).get(1) >= 4
                        && counts(second).get(1) >= 4
                        && BalancerServiceIT.metric("Looks") > 20
                        && BalancerServiceIT.metric("Moving") == 0);

        assertThat(balancerThreads()).as("after twenty rounds").isLessThan(12);
      } finally {
        // Each round reads the file again, and the service gives up once its retries are spent.
        first.writeDisksFile("broken");
      }

      assertThat(service.get().exitCode()).isEqualTo(ExitStatus.ILLEGAL_ARGUMENTS.getExitCode());

      await().atMost(TestCluster.PATIENCE).until(() -> balancerThreads() == 0);
      first.verify();
      second.verify();
    }
  }

  private static long balancerThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(
            name ->
                name.equals("tool")
                    || name.startsWith("hdfs-entropy")
                    || name.contains("BlockKeyUpdater"))
        .count();
  }
}
