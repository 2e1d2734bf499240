package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Iterables;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.thrash.Thrasher;
import java.util.List;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfoStriped;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class ThrasherIT {
  private static final int CELL = 4096;

  /** One short seed; {@code bin/bench thrash} runs more and longer ones. */
  @Test
  void survivesEveryKindOfFault() throws Exception {
    Thrasher.Report report = Thrasher.run(/* seed= */ 1, /* rounds= */ 1);

    assertThat(report.moves()).as("moves of the balancer").isPositive();
    assertThat(report.copies()).as("copies ordered by the monitor").isPositive();
  }

  /** The thrasher makes an allowance for this, which can go once Hadoop queues the group. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCorruptCopyOfALeavingStripedBlockIsReplacedOnlyAtTheEndOfTheDecommission(
      boolean withProduct) throws Exception {
    ClusterBuilder builder =
        cluster()
            .nodes(6, fast())
            .set(DFSConfigKeys.DFS_REPLICATION_KEY, 6)
            .blockBytes(16 * CELL)
            .placingRegardlessOfLoad();
    try (TestCluster cluster = (withProduct ? builder.withProduct() : builder).start()) {
      // Five nodes cannot hold six replicas, so this file holds the decommission up.
      List<TestFile> obstacle = cluster.files(1).under("/obstacle").replication(6).write();
      cluster.replicas().awaitWhole(obstacle);
      cluster.useErasureCoding("/data", 3, 2, CELL);
      List<TestFile> striped = cluster.files(1).on(cluster.nodes().subList(0, 5)).write();
      cluster.replicas().awaitWhole(striped);
      BlockInfoStriped group =
          (BlockInfoStriped) Iterables.getOnlyElement(cluster.replicas().blocksOf(striped));
      BlockManager blocks = cluster.namesystem().getBlockManager();

      cluster.dataNodes().decommission(cluster.nodes().get(0));
      cluster.replicas().awaitWhole(striped);
      BlockManagerTestUtil.recheckDecommissionState(blocks.getDatanodeManager());
      ExtendedBlock corrupt = reportCorrupt(cluster, group, cluster.nodes().get(5));
      BlockManagerTestUtil.recheckDecommissionState(blocks.getDatanodeManager());

      assertThat(cluster.replicas().isWhole(group)).isFalse();
      assertThat(blocks.getLowRedundancyECBlockGroups()).as("queued groups").isZero();
      // Hadoop refreshes this count only once a round.
      BlockManagerTestUtil.updateState(blocks);
      assertThat(blocks.getPendingReconstructionBlocksCount()).as("ordered copies").isZero();

      // The only possible target refuses a new copy while it has the old one, and Hadoop would
      // then wait five minutes before it tried again.
      await("the deletion of the corrupt copy")
          .atMost(TestCluster.PATIENCE)
          .until(() -> cluster.hdfs().getAllBlockFiles(corrupt).length == 1);
      cluster.delete(obstacle);
      cluster.replicas().awaitWhole(striped);
      cluster.verify(striped.get(0));
    }
  }

  private static ExtendedBlock reportCorrupt(
      TestCluster cluster, BlockInfoStriped group, TestNode holder) throws Exception {
    DatanodeStorageInfo disk = cluster.descriptor(holder).getStorageInfos()[0];
    ExtendedBlock block =
        StripedBlockUtil.constructInternalBlock(
            new ExtendedBlock(cluster.namesystem().getBlockPoolId(), new Block(group)),
            group.getErasureCodingPolicy(),
            group.getStorageBlockIndex(disk));
    cluster
        .fs()
        .getClient()
        .reportBadBlocks(
            new LocatedBlock[] {
              new LocatedBlock(block, new DatanodeInfo[] {disk.getDatanodeDescriptor()})
            });
    return block;
  }
}
