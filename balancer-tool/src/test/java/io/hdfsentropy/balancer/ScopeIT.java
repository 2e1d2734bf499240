package io.hdfsentropy.balancer;

import static io.hdfsentropy.balancer.Clusters.balance;
import static io.hdfsentropy.balancer.Clusters.counts;
import static io.hdfsentropy.balancer.Clusters.pileOn;
import static io.hdfsentropy.balancer.Clusters.promptCluster;
import static io.hdfsentropy.balancer.Clusters.smallBlocks;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.ToolRun;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The flags that say what to balance, and how much of it. */
class ScopeIT {
  @Test
  void hostListsLimitWhoSendsAndReceives(@TempDir Path directory) throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(4, fast()).start()) {
      pileOn(cluster, "fast1", 40);
      pileOn(cluster, "fast2", 40);

      assertThat(balance(cluster, "-source", "fast1", "-excludeTarget", "fast3").exitCode())
          .isZero();
      assertThat(counts(cluster)).containsExactly(20, 40, 0, 20);

      ToolRun misspelt = balance(cluster, "-source", "fats2");
      assertThat(misspelt.exitCode()).isEqualTo(ExitStatus.NO_MOVE_BLOCK.getExitCode());
      assertThat(misspelt.out()).doesNotContain("is balanced");

      String hosts =
          Files.writeString(
                  directory.resolve("hosts"), "fast1 fast3 # the others are busy\nfats4\n")
              .toString();
      ToolRun run = balance(cluster, "-include", "-f", hosts);
      assertThat(run.out()).contains("no live DataNodes: \"fats4\"");
      assertThat(counts(cluster)).containsExactly(10, 40, 10, 20);
      cluster.verify();
    }
  }

  @Test
  void dryRunNeedsNoLockAndMovesNothing() throws Exception {
    try (TestCluster cluster = promptCluster().nodes(1, slow()).nodes(1, fast()).start();
        OutputStream lock =
            cluster.fs().create(new org.apache.hadoop.fs.Path("/system/balancer.id"))) {
      pileOn(cluster, "slow1", 50);

      ToolRun entropy = balance(cluster, "-dryRun");
      ToolRun utilization = balance(cluster, "--dryRun", "-objective", "utilization");

      assertThat(entropy.exitCode()).isZero();
      assertThat(entropy.out())
          .containsPattern("slow1:\\d+ +50\\.\\d+ MiB +10\\.\\d+ MiB +99\\.\\d+% +-40\\.\\d+ MiB")
          .containsPattern(
              "H/Hmax 0\\.00\\d+ now, 1.00000 after; 40\\.\\d+ MiB to move, in 8\\.\\ds at best");
      assertThat(utilization.out())
          .containsPattern("fast1:\\d+ .* \\+25\\.\\d+ MiB")
          .doesNotContain("no disks file");
      assertThat(counts(cluster)).containsExactly(50, 0);
      cluster.verify();
    }
  }

  @Test
  void budgetsEndTheRunEarlyAndTheTableIsStocks() throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(2, Hardware.of("tiny", 0.5)).start()) {
      pileOn(cluster, "tiny1", 200);

      ToolRun bytes = balance(cluster, "-maxBytes", "700k");
      assertThat(bytes.exitCode()).isZero();
      assertThat(bytes.out())
          .contains(
              "Time Stamp               Iteration#  Bytes Already Moved  Bytes Left To Move  Bytes"
                  + " Being Moved  NameNode",
              "-maxBytes is used up",
              "Balancing took")
          .containsPattern("(?m)^.{24,} +1 +640 KB +11\\.\\d+ MB +0 B +5  hdfs://localhost:\\d+$");
      assertThat(counts(cluster)).containsExactly(195, 5);

      ToolRun time = balance(cluster, "-maxDuration", "2s");
      assertThat(time.exitCode()).isZero();
      assertThat(time.out()).contains("-maxDuration is over");
      assertThat(counts(cluster).get(1)).as("the disks allow four blocks a second").isLessThan(30);
      cluster.verify();
    }
  }

  @Test
  void fullestNodeIsRelievedFirst() throws Exception {
    Hardware small = Hardware.of("small", 8).capacity(51L * Clusters.BLOCK);
    try (TestCluster cluster = smallBlocks().nodes(3, small).nodes(1, fast()).start()) {
      pileOn(cluster, "small1", 40);
      pileOn(cluster, "small2", 44);
      pileOn(cluster, "small3", 40);

      balance(
          cluster,
          "-Ddfs.entropy.max-fullness=70%",
          "-sortTopNodes",
          "-limitOverUtilizedNum",
          "1",
          "-maxBytes",
          "1m");

      assertThat(counts(cluster)).containsExactly(40, 36, 40, 8);
      cluster.verify();
    }
  }

  @Test
  void rollingUpgradeStopsItUnlessToldOtherwise() throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(2, fast()).start()) {
      pileOn(cluster, "fast1", 10);
      cluster.fs().setSafeMode(SafeModeAction.ENTER);
      cluster.fs().rollingUpgrade(HdfsConstants.RollingUpgradeAction.PREPARE);

      assertThat(balance(cluster).exitCode())
          .isEqualTo(ExitStatus.UNFINALIZED_UPGRADE.getExitCode());
      assertThat(counts(cluster)).containsExactly(10, 0);

      balance(cluster, "-runDuringUpgrade", "-maxBytes", "256k");
      assertThat(counts(cluster)).containsExactly(8, 2);
      cluster.verify();
    }
  }
}
