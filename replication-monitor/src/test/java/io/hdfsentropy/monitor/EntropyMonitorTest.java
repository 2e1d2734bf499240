package io.hdfsentropy.monitor;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.NameNodeAdapter;
import org.junit.jupiter.api.Test;

class EntropyMonitorTest {
  private static final String REDUNDANCY_INTERVAL =
      DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY;

  @Test
  void copiesKeepRackRulesAndStorageTypesAndAvoidFullNodes() throws Exception {
    Hardware mixed = fast().storages(StorageType.DISK, StorageType.SSD);
    Hardware full =
        Hardware.of("full", 8)
            .storages(StorageType.DISK, StorageType.SSD)
            .capacity(100 * MIB)
            .nonDfs(95 * MIB);
    try (TestCluster cluster =
        monitorAlone().nodes(6, mixed).nodes(1, full).onRacks(0, 0, 0, 0, 1, 1, 1).start()) {
      cluster.fs().mkdirs(new Path("/data"));
      cluster.fs().setStoragePolicy(new Path("/data"), "ONE_SSD");
      List<TestFile> files = cluster.files(40).write();
      cluster.replicas().awaitWhole(files);
      cluster.journal().clear();

      cluster.kill(cluster.node("fast5"), cluster.node("fast1"));

      cluster.verify();
      assertThat(cluster.journal().events(DiskJournal.Action.FINISHED_WRITING))
          .isNotEmpty()
          .noneMatch(event -> event.host().equals("full1"));
      for (TestFile file : files) {
        assertThat(
                cluster.fs().getClient().getLocatedBlocks(file.path(), 0).get(0).getStorageTypes())
            .containsExactlyInAnyOrder(StorageType.SSD, StorageType.DISK, StorageType.DISK);
      }
    }
  }

  @Test
  void decommissioningNodeGivesUpItsOnlyReplicas() throws Exception {
    try (TestCluster cluster =
        monitorAlone().nodes(3, fast()).set("dfs.namenode.decommission.interval", "1s").start()) {
      cluster.files(12).replication(1).on(cluster.nodes("fast1")).write();
      DatanodeDescriptor leaving = cluster.descriptor(cluster.node("fast1"));

      cluster.decommission(cluster.node("fast1"));

      await().atMost(TestCluster.PATIENCE).until(leaving::isDecommissioned);
      cluster.verify();
    }
  }

  @Test
  void whatTheRingCannotRebuildGoesToHadoop() throws Exception {
    Hardware full = Hardware.of("full", 8).capacity(100 * MIB).nonDfs(95 * MIB);
    try (LogCapture log = new LogCapture();
        TestCluster cluster = monitored().nodes(3, fast()).nodes(1, full).blockBytes(MIB).start()) {
      cluster.useErasureCoding("/striped", "XOR-2-1-1024k");
      List<TestNode> roomy = cluster.nodes("fast1", "fast2", "fast3");
      cluster.files(1).blocksEach(2).under("/striped").on(roomy).write();
      cluster.files(1).on(roomy).write();

      cluster.kill(cluster.node("fast1"));

      cluster.verify();
      log.awaitLineWith("NO_TARGET");
      log.awaitLineWith("NOT_FOR_THE_RING");
    }
  }

  @Test
  void failedCopyIsRetriedWithOtherNodes() throws Exception {
    try (TestCluster cluster =
        monitored()
            .nodes(5, fast())
            .set("dfs.namenode.reconstruction.pending.timeout-sec", 4)
            .set("dfs.entropy.recovery.ring", "strict")
            .start()) {
      List<TestFile> files = cluster.files(6).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      cluster.replicas().awaitWhole(files);
      cluster.journal().clear();
      // Only fast3 can be the first source, since fast2's successor holds the blocks too.
      cluster.node("fast4").refuseWrites();

      cluster.kill(cluster.node("fast1"));

      cluster.replicas().awaitWhole(files);
      assertThat(cluster.journal().events(DiskJournal.Action.BEGAN_READING))
          .extracting(DiskJournal.Event::host)
          .contains("fast3")
          .filteredOn("fast2"::equals)
          .hasSize(6);
      cluster.verify();
    }
  }

  @Test
  void urgentBlocksThatWaitForOneNodeDoNotIdleTheOthers() throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster =
            monitorAlone().nodes(5, fast()).blockBytes(1024).withoutDisksFile().start()) {
      List<TestFile> lastReplicas =
          cluster
              .files(6)
              .blocksEach(120)
              .replication(1)
              .under("/urgent")
              .on(cluster.nodes("fast1"))
              .write();
      List<TestFile> others =
          cluster.files(10).on(cluster.nodes("fast2", "fast3", "fast4")).write();
      cluster.writeDisksFile("host,rate_mb_per_s,max_tasks\nfast1,8,1\n*,8,8\n");
      log.awaitLineWith("for recovery");
      lastReplicas.forEach(file -> cluster.setReplication(file, 2));

      cluster.kill(cluster.node("fast2"));

      cluster.replicas().awaitWhole(others);
      assertThat(cluster.replicas().blocksOf(lastReplicas))
          .filteredOn(block -> !cluster.replicas().isWhole(block))
          .hasSizeGreaterThan(550);
      cluster.delete(lastReplicas);
      cluster.verify();
    }
  }

  @Test
  void heatFollowsARename() throws Exception {
    try (TestCluster cluster =
        cluster()
            .nodes(1, fast())
            .set(DFSConfigKeys.DFS_NAMENODE_AUDIT_LOGGERS_KEY, HeatAuditLogger.class.getName())
            .start()) {
      List<TestFile> files = cluster.files(3).replication(1).write();
      List<BlockInfo> blocks = cluster.replicas().blocksOf(files);
      HeatTracker heat = new HeatTracker(cluster.namesystem(), cluster.conf());

      cluster.open(files.get(0), 3);
      heat.update();
      cluster.open(files.get(1), 1);
      cluster.fs().rename(new Path("/data"), new Path("/moved"));
      heat.update();

      assertThat(blocks.stream().map(heat::heatOf)).containsExactly(0.5, 0.0, 0.0);
      cluster.fs().rename(new Path("/moved"), new Path("/data"));
      cluster.verify();
    }
  }

  @Test
  void stockTakesOverFromAMonitorThatFails() throws Exception {
    try (TestCluster cluster = unmonitored().nodes(4, fast()).start()) {
      cluster.files(12).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      cluster.fs().setSafeMode(SafeModeAction.ENTER);
      RecoveryLoop loop =
          new RecoveryLoop(
              cluster.namesystem(),
              cluster.conf(),
              block -> {
                throw new IllegalStateException("a bug");
              });
      loop.runRound();

      cluster.kill(cluster.node("fast1"));
      FSNamesystem namesystem = cluster.namesystem();
      // Under one lock, so that stock cannot empty the queue before the monitor trips over it.
      namesystem.writeLock();
      try {
        NameNodeAdapter.leaveSafeMode(cluster.hdfs().getNameNode());
        loop.runRound();
      } finally {
        namesystem.writeUnlock();
      }

      assertThat(loop.faultCount()).isEqualTo(1);
      assertThat(loop.isHoldingStockBack()).isFalse();
      cluster.verify();
    }
  }

  @Test
  void stockTakesOverFromAMonitorThatStallsAndNoQueuedBlockIsForgotten() throws Exception {
    try (TestCluster cluster = unmonitored().nodes(4, fast()).start()) {
      cluster.files(12).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      BlockManager blocks = cluster.namesystem().getBlockManager();
      cluster.fs().setSafeMode(SafeModeAction.ENTER);
      cluster.kill(cluster.node("fast1"));

      RecoveryLoop loop = new RecoveryLoop(cluster.namesystem(), cluster.conf(), block -> 0);
      loop.runRound();

      assertThat(blocks.getLowRedundancyBlocks())
          .as("queued; none is ordered in safe mode")
          .isEqualTo(12);
      cluster.fs().setSafeMode(SafeModeAction.LEAVE);
      cluster.verify();
      assertThat(blocks.getLowRedundancyBlocks()).isZero();
    }
  }

  @Test
  void threadEndsWithTheNameNode() throws Exception {
    try (TestCluster cluster = monitored().nodes(1, fast()).start()) {
      assertThat(threadNames()).contains("hdfs-entropy-monitor");
    }

    await()
        .atMost(TestCluster.PATIENCE)
        .until(() -> threadNames().stream().noneMatch(name -> name.startsWith("hdfs-entropy")));
  }

  private static List<String> threadNames() {
    return Thread.getAllStackTraces().keySet().stream().map(Thread::getName).toList();
  }

  private static ClusterBuilder unmonitored() {
    return cluster().blockBytes(64 * 1024);
  }

  private static ClusterBuilder monitored() {
    return unmonitored()
        .set(DFSConfigKeys.DFS_NAMENODE_PLUGINS_KEY, EntropyMonitor.class.getName())
        .set(DFSConfigKeys.DFS_NAMENODE_REPLICATION_MAX_STREAMS_KEY, 32)
        .set(DFSConfigKeys.DFS_NAMENODE_REPLICATION_STREAMS_HARD_LIMIT_KEY, 64);
  }

  /** Hadoop's own recovery sleeps through the test, so every copy is the monitor's. */
  private static ClusterBuilder monitorAlone() {
    return monitored().set(REDUNDANCY_INTERVAL, "1h");
  }
}
