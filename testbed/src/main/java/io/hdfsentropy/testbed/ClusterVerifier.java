package io.hdfsentropy.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfoStriped;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicies;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.datanode.DataNode;

/**
 * Checks that no harm was done: every block has exactly its replicas, on the DataNodes' disks and
 * as the stock placement policy wants them, and every file reads back byte for byte.
 */
final class ClusterVerifier {
  private static final int READERS = 4;

  private final TestCluster cluster;
  private final Replicas replicas;
  private final BlockManager blockManager;
  private final BlockPlacementPolicies stockPolicies;

  ClusterVerifier(TestCluster cluster) {
    this.cluster = cluster;
    this.replicas = cluster.replicas();
    this.blockManager = cluster.namesystem().getBlockManager();
    this.stockPolicies =
        new BlockPlacementPolicies(
            new HdfsConfiguration(),
            null,
            blockManager.getDatanodeManager().getNetworkTopology(),
            null);
  }

  void verify() throws IOException {
    replicas.awaitWhole(cluster.allFiles());
    verifyNow();
  }

  void awaitSettled() {
    await("every block as it should be")
        .atMost(TestCluster.PATIENCE)
        .untilAsserted(this::verifyBlocks);
  }

  void verifyNow() throws IOException {
    verifyBlocks();
    Clients.forEach(cluster.allFiles(), READERS, cluster::verify);
  }

  private void verifyBlocks() {
    replicas.blocksOf(cluster.allFiles()).forEach(this::verifyBlock);
  }

  private void verifyBlock(BlockInfo block) {
    List<DatanodeDescriptor> holders =
        replicas.holdersOf(block).stream().filter(DatanodeDescriptor::isInService).toList();
    int expected = blockManager.getExpectedRedundancyNum(block);
    assertThat(holders).as("replicas of %s", block).hasSize(expected);
    assertThat(
            stockPolicies
                .getPolicy(block.getBlockType())
                .verifyBlockPlacement(holders.toArray(DatanodeInfo[]::new), expected)
                .getErrorDescription())
        .as("placement of %s on %s", block, holders)
        .isNull();
    for (DatanodeStorageInfo storage : blockManager.getStorages(block)) {
      DatanodeDescriptor holder = storage.getDatanodeDescriptor();
      if (holders.contains(holder)) {
        assertThat(isOnDisk(block, storage))
            .as("replica of %s on the disk of %s", block, holder.getHostName())
            .isTrue();
      }
    }
  }

  private boolean isOnDisk(BlockInfo block, DatanodeStorageInfo storage) {
    long id =
        block.getBlockId()
            + (block instanceof BlockInfoStriped group ? group.getStorageBlockIndex(storage) : 0);
    DataNode dataNode =
        cluster.dataNode(cluster.node(storage.getDatanodeDescriptor().getHostName()));
    return dataNode
        .getFSDataset()
        .isValidBlock(
            new ExtendedBlock(blockManager.getBlockPoolId(), id, 0, block.getGenerationStamp()));
  }
}
