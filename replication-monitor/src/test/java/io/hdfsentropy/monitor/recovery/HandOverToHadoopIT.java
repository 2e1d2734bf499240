package io.hdfsentropy.monitor.recovery;

import static io.hdfsentropy.monitor.Clusters.heated;
import static io.hdfsentropy.monitor.Clusters.monitorAlone;
import static io.hdfsentropy.monitor.Clusters.monitored;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.core.recovery.RecoveryScheduler;
import io.hdfsentropy.testbed.Clients;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.SyntheticDataNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.BlockStoragePolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;
import org.apache.hadoop.hdfs.server.namenode.SyntheticFiles;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the monitor leaves to Hadoop's own recovery. */
class HandOverToHadoopIT {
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
      assertThat(cluster.nameNodes().metric("RecoveryCopyOrdered")).isZero();
    }
  }

  @Test
  void hotBlocksWithNowhereToGoStarveNoOthers() throws Exception {
    try (TestCluster cluster = heated(monitorAlone()).nodes(4, fast()).start()) {
      List<TestFile> everywhere = cluster.files(10).replication(4).write();
      List<TestFile> cold = cluster.files(10).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      cluster.replicas().awaitWhole(cluster.allFiles());
      Clients.forEach(everywhere, 1, file -> cluster.open(file, 1));
      cluster.nameNodes().awaitMetric("HeatFiles", 10);
      cluster.kill(cluster.node("fast1"));
      cluster.replicas().awaitWhole(cold);
      assertThat(cluster.nameNodes().metric("RecoveryNoTarget")).isEqualTo(10);
      cluster.delete(everywhere);
      cluster.verify();
    }
  }

  @Test
  void groupWithABlockInMaintenanceGoesToHadoop() throws Exception {
    try (TestCluster cluster = monitored().nodes(7, fast()).start()) {
      cluster.useErasureCoding("/data", 3, 2, 4096);
      List<TestFile> files =
          cluster.files(2).on(cluster.nodes("fast1", "fast2", "fast3", "fast4", "fast5")).write();
      cluster.replicas().awaitWhole(files);
      cluster.dataNodes().enterMaintenance(cluster.node("fast2"));

      cluster.kill(cluster.node("fast1"));

      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () ->
                  !Collections.disjoint(
                      cluster.replicas().countByHost(files), List.of("fast6", "fast7")));
      assertThat(cluster.nameNodes().metric("RecoveryNotForTheRing")).isPositive();
      assertThat(cluster.nameNodes().metric("RecoveryCopyOrdered")).isZero();
    }
  }

  @Test
  void blocksUnderASitesOwnPolicyAreLeftToIt() throws Exception {
    try (TestCluster cluster =
        monitored()
            .nodes(4, fast())
            .set(DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY, SitePolicy.class.getName())
            .start()) {
      cluster
          .replicas()
          .awaitWhole(cluster.files(3).on(cluster.nodes("fast1", "fast2", "fast3")).write());
      cluster.kill(cluster.node("fast1"));
      cluster.verify();
      assertThat(cluster.nameNodes().metric("RecoveryCopyOrdered")).isZero();
    }
  }

  static final class SitePolicy extends BlockPlacementPolicyDefault {}

  @Test
  @Tag("slow")
  void standsAsideForMoreHopelessBlocksThanItCanRemember() throws Exception {
    try (TestCluster cluster = monitorAlone().start();
        SyntheticDataNodes nodes = new SyntheticDataNodes(cluster, 2)) {
      BlockManager blocks = cluster.namesystem().getBlockManager();
      blocks.setBlocksReplWorkMultiplier(30_000);
      // Hadoop would log each block for which it finds no third node.
      Stream.of(BlockPlacementPolicy.class, BlockStoragePolicy.class)
          .forEach(
              type ->
                  org.apache.log4j.Logger.getLogger(type).setLevel(org.apache.log4j.Level.ERROR));
      new SyntheticFiles(cluster.namesystem()).addDamagedBlocks(300_000);
      // Two rounds of Hadoop refuse 60,000 blocks each. If it caught up with the monitor, no block
      // would be hidden behind the refused ones, so it runs only once more than that are waiting.
      for (int round = 0; round < 2; round++) {
        long before = cluster.nameNodes().metric("RecoveryNoTarget");
        await()
            .atMost(TestCluster.PATIENCE)
            .until(
                () ->
                    cluster.nameNodes().metric("RecoveryNoTarget")
                        >= before + RecoveryScheduler.MAX_BLOCKS);
        assertThat(cluster.nameNodes().metric("RecoveryStateFallenBack")).isZero();
        BlockManagerTestUtil.getComputedDatanodeWork(blocks);
      }

      cluster.nameNodes().awaitMetric("RecoveryStateFallenBack", 1);
      assertThat(cluster.namesystem().getBlockManager().getLowRedundancyBlocks())
          .isEqualTo(300_000);
    }
  }
}
