package io.hdfsentropy.monitor.recovery;

import static com.google.common.base.Preconditions.checkState;
import static io.hdfsentropy.monitor.Clusters.monitored;
import static io.hdfsentropy.monitor.Clusters.unmonitored;
import static io.hdfsentropy.testbed.Hardware.fast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Maps;
import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.recovery.progress.RecoveryState;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.NameNodeAdapter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever becomes of the monitor, Hadoop's own recovery rebuilds every block. */
class FailOpenIT {
  private static final int LOST = 12;

  @Test
  void monitorThrows() throws Exception {
    try (TestCluster cluster = unmonitored().nodes(4, fast()).start()) {
      AtomicBoolean broken = new AtomicBoolean(true);
      RecoveryLoop loop =
          loopOn(
              cluster,
              block -> {
                checkState(!broken.getAndSet(false), "a bug");
                return 0;
              });
      loseBlocksInSafeMode(cluster);
      loop.runRound();
      FSNamesystem namesystem = cluster.namesystem();
      // Under one lock, so that stock cannot empty the queue before the monitor trips over it.
      namesystem.writeLock();
      try {
        NameNodeAdapter.leaveSafeMode(cluster.hdfs().getNameNode());
        loop.runRound();
        loop.runRound();
      } finally {
        namesystem.writeUnlock();
      }
      assertThat(loop.progress().state())
          .as("though the next round would work")
          .isEqualTo(RecoveryState.FALLEN_BACK);
      assertThat(loop.fallBacks()).isPositive();
      assertThat(streamLimits(cluster)).containsExactly(2, 4);
      cluster.verify();
    }
  }

  @Test
  void monitorStalls() throws Exception {
    try (TestCluster cluster = unmonitored().nodes(4, fast()).start()) {
      loseBlocksInSafeMode(cluster);
      RecoveryLoop loop = loopOn(cluster, block -> 0);
      loop.runRound();
      BlockManager blocks = cluster.namesystem().getBlockManager();
      assertThat(blocks.getLowRedundancyBlocks())
          .as("queued before the monitor came")
          .isEqualTo(LOST);
      assertThat(streamLimits(cluster)).containsExactly(64, 64);
      cluster.fs().setSafeMode(SafeModeAction.LEAVE);
      cluster.verify();
      assertThat(blocks.getLowRedundancyBlocks()).isZero();
      assertThat(loop.progress().state()).isEqualTo(RecoveryState.FALLEN_BACK);
      assertThat(loop.fallBacks()).isEqualTo(1);
      assertThat(streamLimits(cluster)).containsExactly(2, 4);
    }
  }

  @Test
  void monitorIsSwitchedOffAndOnAgain() throws Exception {
    try (TestCluster cluster = monitored().nodes(5, fast()).start()) {
      loseBlocksInSafeMode(cluster);
      assertThat(tell(cluster, "pause").exitCode()).isZero();
      cluster.fs().setSafeMode(SafeModeAction.LEAVE);
      cluster.verify();
      assertThat(cluster.nameNodes().metric("RecoveryStatePaused")).isEqualTo(1);
      assertThat(cluster.nameNodes().metric("RecoveryCopyOrdered")).isZero();

      assertThat(tell(cluster, "resume").exitCode()).isZero();
      cluster.nameNodes().awaitMetric("RecoveryStateIdle", 1);
      cluster.kill(cluster.node("fast2"));
      cluster.verify();
      assertThat(cluster.nameNodes().metric("RecoveryCopyOrdered")).isPositive();
    }
  }

  @Test
  void sitesOwnStreamLimitsAreNeverLoweredAndReturnWithAPause() throws Exception {
    String soft = DFSConfigKeys.DFS_NAMENODE_REPLICATION_MAX_STREAMS_KEY;
    try (TestCluster cluster =
        monitored()
            .set(soft, 50)
            .set(DFSConfigKeys.DFS_NAMENODE_REPLICATION_STREAMS_HARD_LIMIT_KEY, 100)
            .nodes(1, fast())
            .start()) {
      awaitStreamLimits(cluster, 64, 100);

      cluster.hdfs().getNameNode().reconfigureProperty(soft, "7");
      assertThat(tell(cluster, "pause").exitCode()).isZero();
      awaitStreamLimits(cluster, 7, 100);

      assertThat(tell(cluster, "resume").exitCode()).isZero();
      awaitStreamLimits(cluster, 64, 100);
    }
  }

  /** The first is missed at the start, on Hadoop's own thread otherwise; the second at a copy. */
  @ParameterizedTest
  @ValueSource(strings = {"getLowRedundancyBlockCount", "getMaxNodesPerRack"})
  void hadoopLacksAMethod(String method) throws Exception {
    assertThat(AlteredHadoop.withoutMethod(method, LossOfANode.class))
        .containsEntry("RecoveryCopyOrdered", 0L)
        .containsEntry("RecoveryStateFallenBack", 1L)
        .containsEntry("RecoveryFallBacks", 1L);
  }

  /** Runs inside {@link AlteredHadoop}. */
  public static final class LossOfANode implements Callable<Map<String, Long>> {
    @Override
    public Map<String, Long> call() throws IOException {
      try (TestCluster cluster = monitored().nodes(4, fast()).start()) {
        loseBlocksInSafeMode(cluster);
        cluster.fs().setSafeMode(SafeModeAction.LEAVE);
        cluster.verify();
        return Map.copyOf(
            Maps.toMap(
                List.of("RecoveryCopyOrdered", "RecoveryStateFallenBack", "RecoveryFallBacks"),
                cluster.nameNodes()::metric));
      }
    }
  }

  private static List<Integer> streamLimits(TestCluster cluster) {
    BlockManager blocks = cluster.namesystem().getBlockManager();
    return List.of(blocks.getMaxReplicationStreams(), blocks.getReplicationStreamsHardLimit());
  }

  private static void awaitStreamLimits(TestCluster cluster, int soft, int hard) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(() -> streamLimits(cluster), List.of(soft, hard)::equals);
  }

  private static void loseBlocksInSafeMode(TestCluster cluster) throws IOException {
    cluster
        .replicas()
        .awaitWhole(cluster.files(LOST).on(cluster.nodes("fast1", "fast2", "fast3")).write());
    cluster.fs().setSafeMode(SafeModeAction.ENTER);
    cluster.kill(cluster.node("fast1"));
  }

  private static RecoveryLoop loopOn(TestCluster cluster, ToDoubleFunction<BlockInfo> heat)
      throws ReflectiveOperationException {
    return new RecoveryLoop(
        cluster.namesystem(),
        cluster.conf(),
        new RecoveryObserver(
            cluster.namesystem(),
            cluster.conf(),
            () -> RateSnapshot.EMPTY,
            new Measurements(),
            () -> 0),
        heat,
        () -> false);
  }

  private static ToolRun tell(TestCluster cluster, String command) throws Exception {
    return ToolRun.of(
        cluster.conf(),
        "org.apache.hadoop.hdfs.tools.DFSAdmin",
        "-refresh",
        cluster.hdfs().getNameNode().getHostAndPort(),
        "hdfs-entropy",
        "recovery",
        command);
  }
}
