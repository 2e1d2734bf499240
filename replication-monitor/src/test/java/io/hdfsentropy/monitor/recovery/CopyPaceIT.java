package io.hdfsentropy.monitor.recovery;

import static io.hdfsentropy.monitor.Clusters.withoutRecovery;
import static io.hdfsentropy.testbed.Hardware.fast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.recovery.CopyOutcome;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.testbed.IdleClients;
import io.hdfsentropy.testbed.TestCluster;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.junit.jupiter.api.Test;

/** How many copies a node is given at once. No copy ends, and the test runs the rounds. */
class CopyPaceIT {
  /** The limit of a node that no disks file describes. */
  private static final int FULL_PACE = 8;

  private static final int STOCK_PACE = 4;

  @Test
  void idleConnectionsDoNotSlowRecovery() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(4, fast()).start()) {
      RecoveryLoop loop = loopOn(cluster, cluster.conf());
      loseBlocks(cluster);
      try (IdleClients idle = IdleClients.connect(cluster, cluster.node("fast4"), 64)) {
        loop.runRound();

        assertThat(loop.attempts(CopyOutcome.COPY_ORDERED)).isEqualTo(FULL_PACE);
      }
    }
  }

  @Test
  void roundsSeeClientsArriveWhileNoBlockIsLost() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(1, fast()).start()) {
      RecoveryLoop loop = loopOn(cluster, cluster.conf());
      DatanodeDescriptor node = cluster.descriptor(cluster.node("fast1"));
      runRoundsForThreeHeartbeats(loop, node);
      try (IdleClients arrivals = IdleClients.connect(cluster, cluster.node("fast1"), 64)) {
        runRoundsForThreeHeartbeats(loop, node);

        // Without steering, any new transfer counts for a while.
        assertThat(loop.workloadOf(node, TaskLimits.UNDESCRIBED).concurrentAccessRate())
            .isPositive();
      }
    }
  }

  @Test
  void copiesKeepToTheBandwidth() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(4, fast()).start()) {
      Configuration conf = cluster.conf();
      conf.set("dfs.entropy.recovery.max-bandwidth", "64k");
      conf.set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "3s");
      RecoveryLoop loop = loopOn(cluster, conf);
      loseBlocks(cluster);

      loop.runRound();

      assertThat(loop.attempts(CopyOutcome.COPY_ORDERED))
          .as("one heartbeat's blocks of 64k")
          .isEqualTo(3);
    }
  }

  @Test
  void nameNodeThatStartsWithBlocksKeepsStocksPaceWhileNodesMayStillReport() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(4, fast()).start()) {
      loseBlocks(cluster);
      RecoveryLoop loop = loopOn(cluster, cluster.conf());

      loop.runRound();

      assertThat(loop.attempts(CopyOutcome.COPY_ORDERED)).isEqualTo(STOCK_PACE);
    }
  }

  @Test
  void waitForLateNodesBeginsAfterSafeModeAndEndsOnceTheyWouldCountAsDead() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(1, fast()).start()) {
      cluster.files(1).replication(2).write();
      Configuration conf = cluster.conf();
      conf.setInt(DFSConfigKeys.DFS_NAMENODE_HEARTBEAT_RECHECK_INTERVAL_KEY, 0);
      cluster.fs().setSafeMode(SafeModeAction.ENTER);
      RestartWindow window = new RestartWindow(cluster.namesystem(), conf);
      await().atMost(TestCluster.PATIENCE).until(() -> !window.isOpen());

      window.update();
      assertThat(window.isOpen()).as("in safe mode").isTrue();

      cluster.fs().setSafeMode(SafeModeAction.LEAVE);
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () -> {
                window.update();
                return !window.isOpen();
              });
    }
  }

  @Test
  void waitForLateNodesEndsOnceNoBlockLacksAReplica() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(1, fast()).start()) {
      cluster.files(1).replication(1).write();
      RestartWindow window = new RestartWindow(cluster.namesystem(), cluster.conf());
      assertThat(window.isOpen()).isTrue();

      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () -> {
                window.update();
                return !window.isOpen();
              });
    }
  }

  @Test
  void hadoopsDefaultStreamLimitDoesNotHoldTheMonitorBack() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(4, fast()).start()) {
      RecoveryLoop loop = loopOn(cluster, cluster.conf());
      loseBlocks(cluster);
      // They then fetch no orders.
      cluster.nodes().forEach(node -> cluster.dataNode(node).incrementXmitsInProcess(100));
      cluster.awaitReports();

      loop.runRound();

      assertThat(loop.attempts(CopyOutcome.COPY_ORDERED))
          .as("all that the target may take")
          .isEqualTo(8);
    }
  }

  private static void runRoundsForThreeHeartbeats(RecoveryLoop loop, DatanodeDescriptor node) {
    Set<Long> heartbeats = new HashSet<>();
    await()
        .atMost(TestCluster.PATIENCE)
        .until(
            () -> {
              heartbeats.add(node.getLastUpdateMonotonic());
              loop.runRound();
              return heartbeats.size() >= 3;
            });
  }

  /** Only fast4 can take their copies. */
  private static void loseBlocks(TestCluster cluster) throws IOException {
    cluster
        .replicas()
        .awaitWhole(cluster.files(12).on(cluster.nodes("fast1", "fast2", "fast3")).write());
    cluster.node("fast4").hang();
    cluster.kill(cluster.node("fast1"));
  }

  private static RecoveryLoop loopOn(TestCluster cluster, Configuration conf)
      throws ReflectiveOperationException {
    return new RecoveryLoop(
        cluster.namesystem(),
        cluster.conf(),
        new RecoveryObserver(
            cluster.namesystem(), conf, () -> RateSnapshot.EMPTY, new Measurements(), () -> 0),
        block -> 0,
        () -> false);
  }
}
