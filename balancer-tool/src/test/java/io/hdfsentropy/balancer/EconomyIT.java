package io.hdfsentropy.balancer;

import static io.hdfsentropy.balancer.Clusters.balance;
import static io.hdfsentropy.balancer.Clusters.counts;
import static io.hdfsentropy.balancer.Clusters.pileOn;
import static io.hdfsentropy.balancer.Clusters.smallBlocks;
import static io.hdfsentropy.balancer.Clusters.startBalancing;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.Future;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The balancer moves what it must, from where it should, and then ends. */
class EconomyIT {
  @Test
  void movesOnlyWhatTheOneNodeOutsideTheThresholdLacks() throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(6, fast()).start()) {
      List<Integer> before = List.of(70, 92, 109, 109, 110, 110);
      for (int i = 0; i < before.size(); i++) {
        pileOn(cluster, "fast" + (i + 1), before.get(i));
      }
      cluster.awaitReports();

      assertThat(balance(cluster, "-threshold", "10", "-dryRun").out())
          .containsPattern("; 2\\.\\d+ MiB to move");
      assertThat(balance(cluster, "-threshold", "10").exitCode()).isZero();

      cluster.verifyOnceSettled();
      assertThat(counts(cluster).get(0)).isBetween(90, 94);
      assertThat(counts(cluster).get(0) + counts(cluster).get(1) - 70 - 92)
          .as("blocks moved")
          .isBetween(20, 24);
    }
  }

  @Test
  void drainedNodeGivesUpEvenItsSmallestBlocks() throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(3, fast()).start()) {
      cluster.files(27).bytesEach(100).replication(1).on(cluster.nodes("fast1")).write();
      pileOn(cluster, "fast2", 5);
      pileOn(cluster, "fast3", 5);
      cluster.writeDisksFile("host,rate_mb_per_s,weight\nfast1,8,0\nfast*,8,\n");

      ToolRun run = balance(cluster, "-Ddfs.balancer.getBlocks.min-block-size=10000");

      assertThat(run.exitCode()).as(run.out()).isZero();
      assertThat(counts(cluster).get(0)).isZero();
      cluster.verify();
    }
  }

  @Test
  void runFailsAndSaysWhatADrainedNodeStillHolds() throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(2, fast()).start()) {
      cluster.replicas().awaitWhole(cluster.files(3).bytesEach(100).replication(2).write());
      cluster.writeDisksFile("host,rate_mb_per_s,weight\nfast1,8,0\nfast*,8,\n");

      ToolRun run = balance(cluster);

      assertThat(run.exitCode()).isEqualTo(ExitStatus.NO_MOVE_BLOCK.getExitCode());
      assertThat(run.out())
          .contains("\"fast1\" has weight 0 but still holds")
          .doesNotContain("is balanced");
      cluster.verify();
    }
  }

  /** Once with the whole node in a listing, and once with a part of one disk, as in production. */
  @ParameterizedTest
  @ValueSource(strings = {"2g", "1m"})
  void takesFromTheFullestDisksFirst(String listingSize) throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(2, fast().disks(3)).start()) {
      // Listings start at random, so a few moves may come from the wrong disk.
      pileOn(cluster, "fast1", 360);
      cluster.awaitReports();

      assertThat(balance(cluster, "-Ddfs.balancer.getBlocks.size=" + listingSize).exitCode())
          .isZero();

      cluster.verifyOnceSettled();
      cluster.awaitReports();
      LongSummaryStatistics disks =
          Arrays.stream(cluster.descriptor(cluster.node("fast1")).getStorageReports())
              .mapToLong(StorageReport::getDfsUsed)
              .summaryStatistics();
      assertThat(disks.getMax() / disks.getAverage()).isLessThan(1.15);
    }
  }

  @Test
  @Tag("slow")
  void clientsWritesThatHideWhatMovesFreeDoNotEndTheRun() throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(2, fast()).start()) {
      pileOn(cluster, "fast1", 60);
      Future<ToolRun> running =
          startBalancing(
              cluster,
              "-Ddfs.balancer.max-size-to-move=1",
              "-maxBytes",
              Integer.toString(3 * Clusters.BLOCK));

      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () -> {
                pileOn(cluster, "fast1", 1);
                return running.isDone();
              });

      assertThat(running.get().out()).contains("-maxBytes is used up");
      cluster.verifyOnceSettled();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "2"})
  @Tag("slow")
  void nodesThatCannotBeRelievedDoNotKeepARunGoingWhileClientsWrite(String sourcesPerPass)
      throws Exception {
    try (TestCluster cluster =
        smallBlocks().nodes(2, slow()).nodes(2, fast()).onRacks(0, 0, 1, 1).start()) {
      // Two replicas and two racks: the rack of the slow nodes must keep one of each block.
      cluster.files(600).replication(2).write();
      pileOn(cluster, "slow1", 1);
      pileOn(cluster, "slow2", 1);

      // With this replication, the targets do not foresee the rack rule.
      Future<ToolRun> running =
          startBalancing(
              cluster,
              "-Ddfs.replication=1",
              "-idleiterations",
              "2",
              "-limitOverUtilizedNum",
              sourcesPerPass);

      await()
          .atMost(TestCluster.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          .until(
              () -> {
                pileOn(cluster, "slow1", 1);
                pileOn(cluster, "slow2", 1);
                return running.isDone();
              });

      assertThat(running.get().exitCode()).isZero();
      assertThat(running.get().out()).contains("as balanced as the rules allow");
      cluster.verifyOnceSettled();
    }
  }

  @Test
  void decommissionDoesNotPauseIt() throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(3, fast()).start()) {
      // With nowhere to go, these stay in the queue as a long decommission's do.
      List<TestFile> everywhere = cluster.files(10).write();
      cluster.replicas().awaitWhole(everywhere);
      pileOn(cluster, "fast1", 20);
      cluster.dataNodes().decommission(cluster.node("fast3"));
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> cluster.namesystem().getLowRedundancyBlocks() == 10);

      assertThat(balance(cluster).out())
          .contains("The cluster is balanced")
          .doesNotContain("Pausing");

      cluster.dataNodes().recommission(cluster.node("fast3"));
      cluster.verifyOnceSettled();
    }
  }
}
