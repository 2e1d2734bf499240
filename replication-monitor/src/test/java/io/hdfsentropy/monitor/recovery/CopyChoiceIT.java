package io.hdfsentropy.monitor.recovery;

import static io.hdfsentropy.monitor.Clusters.monitorAlone;
import static io.hdfsentropy.monitor.Clusters.monitored;
import static io.hdfsentropy.monitor.Clusters.withoutRecovery;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.recovery.CopyOutcome;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.junit.jupiter.api.Test;

/** Which copies the monitor orders, from where and to where. */
class CopyChoiceIT {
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
  void onlyCopiesThatTheRackRuleSendsAcrossRacksCross() throws Exception {
    try (TestCluster cluster = monitorAlone().nodes(6, fast()).onRacks(0, 0, 0, 1, 1, 1).start()) {
      cluster.files(20).on(cluster.nodes("fast1", "fast2", "fast4")).write();
      cluster.files(5).on(cluster.nodes("fast1", "fast4", "fast5")).write();
      cluster.replicas().awaitWhole(cluster.allFiles());
      cluster.network().resetCounts();

      cluster.kill(cluster.node("fast1"));

      cluster.replicas().awaitWhole(cluster.allFiles());
      assertThat(cluster.network().bytesBetweenNodes()).isEqualTo(25 * cluster.blockBytes());
      assertThat(cluster.network().bytesAcrossRacks()).isEqualTo(5 * cluster.blockBytes());
      cluster.verify();
    }
  }

  @Test
  void blockOnTwoLeavingNodesGetsBothCopiesAtOnce() throws Exception {
    try (TestCluster cluster = monitorAlone().nodes(6, fast()).onRacks(0, 0, 1, 1, 2, 2).start()) {
      List<TestFile> files = cluster.files(1).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      cluster.replicas().awaitWhole(files);
      cluster.network().resetCounts();
      cluster.fs().setSafeMode(SafeModeAction.ENTER);
      cluster.nodes("fast1", "fast2").forEach(cluster.dataNodes()::decommission);
      cluster.fs().setSafeMode(SafeModeAction.LEAVE);

      awaitAdminState(cluster, cluster.descriptor(cluster.node("fast1"))::isDecommissioned);

      cluster.nameNodes().awaitMetric("RecoveryStateIdle", 1);
      assertThat(cluster.nameNodes().metric("RecoveryCopyOrdered"))
          .as("looks at the block")
          .isEqualTo(1);
      assertThat(cluster.network().bytesBetweenNodes()).isEqualTo(2 * cluster.blockBytes());
      assertThat(cluster.network().bytesAcrossRacks()).isEqualTo(cluster.blockBytes());
      cluster.verify();
    }
  }

  @Test
  void sourceWhoseCopyIsOverdueIsPassedOver() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(3, fast()).start()) {
      RecoveryObserver observer =
          new RecoveryObserver(
              cluster.namesystem(),
              cluster.conf(),
              () -> RateSnapshot.EMPTY,
              new Measurements(),
              () -> 0);
      RecoveryLoop loop =
          new RecoveryLoop(cluster.namesystem(), cluster.conf(), observer, block -> 0, () -> false);
      TestFile alone = cluster.files(1).replication(1).on(cluster.nodes("fast1")).write().get(0);
      List<TestFile> shared =
          cluster.files(6).replication(2).on(cluster.nodes("fast1", "fast2")).write();
      cluster.replicas().awaitWhole(shared);
      cluster.node("fast1").hang();
      cluster.setReplication(alone, 2);
      runRoundsUntil(
          loop, () -> observer.copies().isSuspect(cluster.descriptor(cluster.node("fast1"))));

      shared.forEach(file -> cluster.setReplication(file, 3));

      runRoundsUntil(
          loop,
          () -> cluster.replicas().blocksOf(shared).stream().allMatch(cluster.replicas()::isWhole));
      assertThat(loop.attempts(CopyOutcome.COPY_ORDERED)).isEqualTo(1 + 6);
      cluster.verify();
    }
  }

  @Test
  void decommissioningNodeGivesUpItsOnlyReplicas() throws Exception {
    try (TestCluster cluster = monitorAlone().nodes(3, fast()).start()) {
      cluster.files(12).replication(1).on(cluster.nodes("fast1")).write();
      DatanodeDescriptor leaving = cluster.descriptor(cluster.node("fast1"));

      cluster.dataNodes().decommission(cluster.node("fast1"));

      awaitAdminState(cluster, leaving::isDecommissioned);
      cluster.verify();
    }
  }

  @Test
  void failedCopyIsRetriedWithOtherNodes() throws Exception {
    try (TestCluster cluster =
        monitored()
            .nodes(5, fast())
            .set("dfs.namenode.reconstruction.pending.timeout-sec", 3)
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
      log.awaitLineWith("rows of");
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
  void maintenanceCopiesOnlyWhatWouldOtherwiseBeUnreadable() throws Exception {
    try (TestCluster cluster = monitorAlone().nodes(4, fast()).start()) {
      cluster.files(5).replication(1).on(cluster.nodes("fast1")).write();
      cluster
          .replicas()
          .awaitWhole(cluster.files(7).on(cluster.nodes("fast1", "fast2", "fast3")).write());
      DatanodeDescriptor resting = cluster.descriptor(cluster.node("fast1"));
      cluster.dataNodes().enterMaintenance(cluster.node("fast1"));
      awaitAdminState(cluster, resting::isInMaintenance);
      cluster.nameNodes().awaitMetric("RecoveryStateIdle", 1);
      assertThat(cluster.nameNodes().metric("RecoveryCopyOrdered")).isEqualTo(5);
      cluster.kill(cluster.node("fast1"));
      for (TestFile file : cluster.allFiles()) {
        cluster.read(file);
      }
    }
  }

  private static void runRoundsUntil(RecoveryLoop loop, BooleanSupplier isDone) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(
            () -> {
              loop.runRound();
              return isDone.getAsBoolean();
            });
  }

  /** By itself, a test's NameNode checks on leaving nodes only every three seconds. */
  private static void awaitAdminState(TestCluster cluster, BooleanSupplier isReached) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(
            () -> {
              BlockManagerTestUtil.recheckDecommissionState(
                  cluster.namesystem().getBlockManager().getDatanodeManager());
              return isReached.getAsBoolean();
            });
  }
}
