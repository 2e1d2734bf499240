package io.hdfsentropy.balancer;

import static io.hdfsentropy.balancer.Clusters.balance;
import static io.hdfsentropy.balancer.Clusters.counts;
import static io.hdfsentropy.balancer.Clusters.launchBalancer;
import static io.hdfsentropy.balancer.Clusters.pileOn;
import static io.hdfsentropy.balancer.Clusters.smallBlocks;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.ToolRun;
import java.util.List;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** DataNodes and NameNodes that do not play along. */
class TroubleIT {
  @Test
  @Tag("slow")
  void goesOnElsewhereWhenMovesNeverAnswer() throws Exception {
    // A lock file with a replica on the hung node would wait out the client's timeout of a minute.
    NameNodeConnector.setWrite2IdFile(false);
    try (TestCluster cluster = smallBlocks().nodes(4, fast()).start()) {
      pileOn(cluster, "fast1", 40);
      cluster.node("fast2").hang();

      ToolRun run =
          balance(cluster, "-Ddfs.balancer.block-move.timeout=4000", "-idleiterations", "1");

      assertThat(run.exitCode()).isEqualTo(ExitStatus.NO_MOVE_PROGRESS.getExitCode());
      assertThat(run.out()).contains("had a move fail or time out");
      assertThat(counts(cluster)).containsExactly(20, 0, 10, 10);
      cluster.kill(cluster.node("fast2"));
      cluster.verify();
    } finally {
      NameNodeConnector.setWrite2IdFile(true);
    }
  }

  @Test
  void backsOffFromNodesThatRefuseMoreMovers() throws Exception {
    String maxMoves = DFSConfigKeys.DFS_DATANODE_BALANCE_MAX_NUM_CONCURRENT_MOVES_KEY;
    try (LogCapture log = new LogCapture();
        TestCluster cluster = smallBlocks().nodes(3, slow()).set(maxMoves, 1).start()) {
      pileOn(cluster, "slow1", 30);

      assertThat(balance(cluster, "-D" + maxMoves + "=50").exitCode()).isZero();

      assertThat(counts(cluster)).containsExactly(10, 10, 10);
      assertThat(log.linesWith("refused")).hasSizeBetween(1, 15);
      assertThat(log.linesWith("Could not move")).isEmpty();
      cluster.verify();
    }
  }

  @Test
  void pinnedReplicasAreTriedOnce() throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster =
            smallBlocks()
                .nodes(2, fast())
                .set(DFSConfigKeys.DFS_DATANODE_BLOCK_PINNING_ENABLED, true)
                .start()) {
      for (BlockInfo block : cluster.replicas().blocksOf(pileOn(cluster, "fast1", 10))) {
        cluster
            .dataNode(cluster.node("fast1"))
            .getFSDataset()
            .setPinning(new ExtendedBlock(cluster.namesystem().getBlockPoolId(), block));
      }

      ToolRun run = balance(cluster);

      assertThat(run.exitCode()).isEqualTo(ExitStatus.NO_MOVE_BLOCK.getExitCode());
      assertThat(run.out()).contains("10 replicas are pinned");
      assertThat(log.linesWith("pinned")).hasSize(10);
      assertThat(counts(cluster)).containsExactly(10, 0);
      cluster.verify();
    }
  }

  @Test
  void movesThatFreeNothingAreNotRepeatedForEver() throws Exception {
    try (TestCluster cluster =
        smallBlocks()
            .nodes(2, fast())
            .set(DFSConfigKeys.DFS_NAMENODE_STARTUP_DELAY_BLOCK_DELETION_SEC_KEY, 3600)
            .start()) {
      pileOn(cluster, "fast1", 40);

      // Shorter intervals only make the balancer less patient.
      ToolRun run =
          balance(
              cluster,
              "-Ddfs.heartbeat.interval=100ms",
              "-Ddfs.namenode.redundancy.interval.seconds=100ms");

      assertThat(run.exitCode()).isEqualTo(ExitStatus.NO_MOVE_PROGRESS.getExitCode());
      assertThat(run.out()).contains("Moves free no space");
      cluster.verify();
    }
  }

  @Test
  @Tag("slow")
  void yieldsToRecoveryWhenANodeDiesAndThenPlansAfresh() throws Exception {
    try (TestCluster cluster =
        smallBlocks()
            .blockBytes(Clusters.BLOCK / 2)
            .nodes(4, Hardware.of("tiny", 1))
            .set("dfs.namenode.reconstruction.pending.timeout-sec", 5)
            .start()) {
      cluster.files(60).replication(2).on(cluster.nodes("tiny1", "tiny4")).write();
      pileOn(cluster, "tiny1", 90);
      // Recovery is held back until the balancer has seen it.
      BlockManager blocks = cluster.namesystem().getBlockManager();
      blocks.setMaxReplicationStreams(0, /* ensurePositiveInt= */ false);
      ToolRun run;
      try (ToolProcess balancer = launchBalancer(cluster, "-excludeTarget", "tiny4")) {
        cluster.kill(cluster.node("tiny4"));
        await().atMost(TestCluster.PATIENCE).until(() -> balancer.out().contains("Pausing"));
        blocks.setMaxReplicationStreams(4);
        run = balancer.awaitEnd();
      }

      assertThat(run.exitCode()).isZero();
      assertThat(run.out())
          .containsSubsequence("DISK: 4 nodes", "Pausing while HDFS rebuilds", "DISK: 3 nodes");
      cluster.verify();
      assertThat(counts(cluster)).allSatisfy(count -> assertThat(count).isBetween(63, 77));
    }
  }

  @Test
  void blocksBeyondRepairDoNotHoldItUpForEver() throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(2, fast()).start()) {
      List<TestFile> hopeless = cluster.files(5).replication(3).under("/hopeless").write();
      pileOn(cluster, "fast1", 20);

      ToolRun run = balance(cluster, "-Ddfs.namenode.redundancy.interval.seconds=300ms");

      assertThat(run.out()).containsSubsequence("Pausing", "The cluster is balanced");
      cluster.delete(hopeless);
      assertThat(counts(cluster)).containsExactly(10, 10);
      cluster.verify();
    }
  }
}
