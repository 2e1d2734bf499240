package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.DiskJournal.Action;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.RandomArrivals;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which holder sends a copy, when one of them is busy or cannot send at all. */
@Tag("every-release")
class RecoverySourcesIT {
  /** Twice what a fast node can serve. */
  private static final int READS_PER_SECOND = 16;

  private static final int QUEUED_READS = 24;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void noBlockWaitsForASourceThatFetchesNoOrders(boolean isLeaving) throws Exception {
    ClusterBuilder builder =
        monitoredCluster()
            .set(DFSConfigKeys.DFS_NAMENODE_RECONSTRUCTION_PENDING_TIMEOUT_SEC_KEY, 3600);
    try (TestCluster cluster = builder.start()) {
      List<TestFile> files =
          cluster.files(40).bytesEach(1024).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      cluster.replicas().awaitWhole(files);
      TestNode hung = cluster.node("fast2");
      cluster.dataNode(hung).incrementXmitsInProcess(100);
      cluster.awaitReports();
      if (isLeaving) {
        cluster.dataNodes().decommission(hung);
      }

      cluster.kill(cluster.node("fast1"));

      cluster.replicas().awaitWhole(files);
      BlockManager blocks = cluster.namesystem().getBlockManager();
      assertThat(cluster.nameNodes().metric("RecoveryFallBacks")).isZero();
      await("no order left in the NameNode's books")
          .atMost(TestCluster.PATIENCE)
          .until(
              () -> {
                BlockManagerTestUtil.updateState(blocks);
                return blocks.getPendingReconstructionBlocksCount() == 0
                    && cluster.nodes().stream()
                        .allMatch(node -> cluster.descriptor(node).getBlocksScheduled() == 0);
              });
      cluster.verify();
    }
  }

  @Test
  void noBlockWaitsForASourceWhoseDiskHangs() throws Exception {
    try (TestCluster cluster =
        monitoredCluster()
            .set(DFSConfigKeys.DFS_NAMENODE_RECONSTRUCTION_PENDING_TIMEOUT_SEC_KEY, 3600)
            .start()) {
      List<TestFile> files =
          cluster.files(10).bytesEach(1024).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      cluster.replicas().awaitWhole(files);
      cluster.node("fast2").hang();

      cluster.kill(cluster.node("fast1"));

      cluster.replicas().awaitWhole(files);
      assertThat(cluster.nameNodes().metric("RecoveryCopyOrdered"))
          .as("with those sent twice")
          .isGreaterThan(10);
      cluster.verifyOnceSettled();
    }
  }

  /** As in production, the target turns stale long before its copies are overdue, or it is dead. */
  @Test
  void noBlockWaitsForATargetThatHasCrashed() throws Exception {
    try (TestCluster cluster =
        monitoredCluster()
            .set(DFSConfigKeys.DFS_NAMENODE_STALE_DATANODE_INTERVAL_KEY, 2_000)
            .set(DFSConfigKeys.DFS_NAMENODE_STALE_DATANODE_MINIMUM_INTERVAL_KEY, 1)
            .set(DFSConfigKeys.DFS_NAMENODE_RECONSTRUCTION_PENDING_TIMEOUT_SEC_KEY, 3600)
            .start()) {
      List<TestFile> files =
          cluster
              .files(20)
              .replication(2)
              .bytesEach(1024)
              .on(cluster.nodes("fast1", "fast2"))
              .write();
      cluster.replicas().awaitWhole(files);
      TestNode target = cluster.node("fast3");
      DatanodeDescriptor known = cluster.descriptor(target);
      target.refuseWrites();
      cluster.kill(cluster.node("fast1"));
      await("a copy to fast3")
          .atMost(TestCluster.PATIENCE)
          .until(() -> known.getBlocksScheduled() > 0);

      cluster.dataNodes().stop(target);

      cluster.replicas().awaitWhole(files);
      assertThat(known.isAlive()).isTrue();
    }
  }

  @Test
  void holderWithTheLowestCarSends() throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster = monitoredCluster().withoutDisksFile().start()) {
      cluster.writeDisksFile("host,rate_mb_per_s,max_tasks\n*,8,64\n");
      log.awaitLineWith("rows of");
      List<TestFile> lost = cluster.files(4).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      TestFile popular = cluster.files(1).replication(1).on(cluster.nodes("fast2")).write().get(0);
      cluster.replicas().awaitWhole(lost);
      List<Long> lostIds =
          cluster.replicas().blocksOf(lost).stream().map(BlockInfo::getBlockId).toList();
      cluster.awaitIdle();
      cluster.journal().clear();

      // The queue must keep growing, since the NameNode forgets a load that never varies.
      FileSystem fs = cluster.fs();
      try (RandomArrivals readers =
          new RandomArrivals(() -> () -> popular.readWith(fs), nanos -> READS_PER_SECOND)) {
        await("a queue at fast2")
            .atMost(TestCluster.PATIENCE)
            .until(
                () -> cluster.descriptor(cluster.node("fast2")).getXceiverCount() > QUEUED_READS);
        cluster.kill(cluster.node("fast1"));
        cluster.replicas().awaitWhole(lost);
        cluster.setThrottled(false);
        readers.finish();
      }

      assertThat(cluster.journal().events(Action.BEGAN_READING))
          .filteredOn(read -> lostIds.contains(read.blockId()))
          .extracting(DiskJournal.Event::host)
          .hasSize(4)
          .containsOnly("fast3");
      cluster.verify();
    }
  }

  private static ClusterBuilder monitoredCluster() {
    return cluster()
        .withProduct()
        .nodes(5, fast())
        .set(
            DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
            BlockPlacementPolicyDefault.class.getName())
        .placingRegardlessOfLoad()
        .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "300ms");
  }
}
