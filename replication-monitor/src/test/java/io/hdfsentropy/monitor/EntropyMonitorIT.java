package io.hdfsentropy.monitor;

import static io.hdfsentropy.monitor.Clusters.monitorAlone;
import static io.hdfsentropy.monitor.Clusters.monitored;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.NameNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.tools.DFSck;
import org.apache.hadoop.util.ToolRunner;
import org.junit.jupiter.api.Test;

/** The monitor follows the NameNode's states, and keeps its books true. */
class EntropyMonitorIT {
  @Test
  void actsOnlyWhileActiveAndOutOfSafeMode() throws Exception {
    try (TestCluster cluster =
        monitorAlone().with(NameNodes.ACTIVE_AND_STANDBY).nodes(5, fast()).start()) {
      NameNodes.Running nameNodes = cluster.nameNodes();
      List<TestFile> files = cluster.files(6).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      cluster.replicas().awaitWhole(files);
      cluster.hdfs().transitionToObserver(1);
      cluster.fs().setSafeMode(SafeModeAction.ENTER);
      cluster.kill(cluster.node("fast1"));
      nameNodes.awaitMetric("RecoveryQueuedBlocks", 6);
      assertThat(nameNodes.metric("RecoveryStateInactive")).isEqualTo(1);
      assertThat(nameNodes.metric("RecoveryCopyOrdered")).isZero();
      cluster.fs().setSafeMode(SafeModeAction.LEAVE);
      cluster.replicas().awaitWhole(files);
      cluster.hdfs().transitionToStandby(1);
      assertThat(nameNodes.metric(1, "RecoveryCopyOrdered")).isZero();
      nameNodes.failOver();
      cluster.replicas().awaitWhole(files);
      cluster.kill(cluster.node("fast2"));
      cluster.verify();
      assertThat(nameNodes.metric(0, "RecoveryCopyOrdered")).isEqualTo(6);
      assertThat(nameNodes.metric(1, "RecoveryCopyOrdered")).isGreaterThanOrEqualTo(6);
    }
  }

  @Test
  void hadoopsBooksStayTrueAndCopiesInFlightAreNotCalledRecovered() throws Exception {
    // With short heartbeats, the monitor would soon give the hung copies up.
    try (TestCluster cluster =
        monitorAlone()
            .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "3s")
            .nodes(4, fast())
            .start()) {
      List<TestFile> files = cluster.files(6).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      cluster.replicas().awaitWhole(files);
      cluster.node("fast4").hang();
      cluster.kill(cluster.node("fast1"));
      cluster.nameNodes().awaitMetric("RecoveryCopyingBlocks", 6);
      assertThat(cluster.nameNodes().metric("RecoveryQueuedBlocks")).isZero();
      assertThat(cluster.nameNodes().metric("RecoveryStateRecovering")).isEqualTo(1);
      assertThat(reports(cluster))
          .contains(
              "Under-replicated blocks:\t6 ",
              "waiting for reconstruction: 0",
              "being reconstructed: 6",
              "low 0, pending 6, scheduled 6");
      cluster.verify();
      cluster.nameNodes().awaitMetric("RecoveryStateIdle", 1);
      assertThat(reports(cluster))
          .contains(
              "Under-replicated blocks:\t0 ",
              "waiting for reconstruction: 0",
              "being reconstructed: 0",
              "low 0, pending 0, scheduled 0");
      assertThat(cluster.nameNodes().metric("RecoveryCopyOrdered"))
          .as("no copy twice")
          .isEqualTo(6);
    }
  }

  @Test
  void threadsEndWithTheNameNode() throws Exception {
    try (TestCluster cluster = monitored().nodes(1, fast()).start()) {
      assertThat(threadNames()).contains("hdfs-entropy-monitor", "hdfs-entropy-heat");
    }

    await()
        .atMost(TestCluster.PATIENCE)
        .until(() -> threadNames().stream().noneMatch(name -> name.startsWith("hdfs-entropy")));
  }

  private static List<String> threadNames() {
    return Thread.getAllStackTraces().keySet().stream().map(Thread::getName).toList();
  }

  /** What fsck, metasave and the NameNode's counters say. */
  private static String reports(TestCluster cluster) throws Exception {
    BlockManager blocks = cluster.namesystem().getBlockManager();
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try (PrintStream out = new PrintStream(text, true, UTF_8);
        PrintWriter writer = new PrintWriter(out, true, UTF_8)) {
      Configuration conf = cluster.conf();
      ToolRunner.run(new DFSck(conf, out), new String[] {"/"});
      cluster.namesystem().readLock();
      try {
        blocks.metaSave(writer);
        BlockManagerTestUtil.updateState(blocks);
      } finally {
        cluster.namesystem().readUnlock();
      }
      writer.printf(
          "low %d, pending %d, scheduled %d",
          blocks.getLowRedundancyBlocks(),
          blocks.getPendingReconstructionBlocksCount(),
          cluster.nodes().stream()
              .mapToInt(node -> cluster.descriptor(node).getBlocksScheduled())
              .sum());
    }
    return text.toString(UTF_8);
  }
}
