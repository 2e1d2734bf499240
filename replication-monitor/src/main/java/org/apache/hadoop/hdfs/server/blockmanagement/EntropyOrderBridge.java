package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor.BlockTargetPair;
import org.apache.hadoop.hdfs.server.protocol.BlockECReconstructionCommand.BlockECReconstructionInfo;

/**
 * The monitor's access to the orders that wait for the heartbeat of a source or a decoder.
 * Internal.
 */
public final class EntropyOrderBridge {
  private final BlockManager blockManager;

  EntropyOrderBridge(BlockManager blockManager) {
    this.blockManager = blockManager;
  }

  /** Counts the node's waiting orders to copy or to decode. */
  public int waitingAt(DatanodeDescriptor node) {
    return node.getNumberOfReplicateBlocks() + node.getNumberOfBlocksToBeErasureCoded();
  }

  /**
   * How many more orders may wait within the limit by which a heartbeat fetches them. While Hadoop
   * has work, one place stays free, or it would never find a source for the blocks that it is
   * handed. Before 3.5.0, it would even count a group on a busy leaving node as ordered.
   */
  public int roomAt(DatanodeDescriptor source, boolean hadoopHasWork) {
    int limit = Math.max(1, blockManager.getMaxReplicationStreams() - (hadoopHasWork ? 1 : 0));
    return limit
        - source.getNumberOfBlocksToBeReplicated()
        - source.getNumberOfBlocksToBeErasureCoded();
  }

  /**
   * Takes back the waiting orders that other nodes could carry out, and returns their blocks, which
   * are queued again. The source has never heard of these orders. Needs the write lock.
   */
  public List<BlockInfo> withdraw(
      DatanodeDescriptor source, Predicate<DatanodeDescriptor> isResponsive) {
    List<BlockInfo> withdrawn = withdrawDecodes(source);
    List<BlockTargetPair> orders = source.getReplicationCommand(Integer.MAX_VALUE);
    if (orders == null) {
      return withdrawn;
    }
    // After a fault, an order that is in no queue would still time out as pending, and be retried.
    for (BlockTargetPair order : orders) {
      // For a striped group, the order names one of its internal blocks.
      BlockInfo block = blockManager.getStoredBlock(order.block);
      if (block != null && hasOtherSource(block, source, isResponsive)) {
        requeue(block, order.targets);
        withdrawn.add(block);
      } else {
        source.addBlockToBeReplicated(order.block, order.targets);
      }
    }
    return withdrawn;
  }

  /**
   * Queues a block again whose copy or decode has begun but not arrived, if other nodes could do it
   * or its target has fallen silent. If the copy arrives after all, Hadoop deletes the surplus
   * replica. Needs the write lock.
   */
  public boolean giveUp(
      BlockInfo block,
      DatanodeDescriptor source,
      List<DatanodeDescriptor> targets,
      Predicate<DatanodeDescriptor> isResponsive) {
    if (block.isDeleted()
        || (targets.stream().allMatch(isResponsive)
            && !hasOtherSource(block, source, isResponsive))) {
      return false;
    }
    targets.forEach(target -> requeue(block, target.getStorageInfos()));
    return true;
  }

  private List<BlockInfo> withdrawDecodes(DatanodeDescriptor decoder) {
    List<BlockInfo> withdrawn = new ArrayList<>();
    List<BlockECReconstructionInfo> orders = decoder.getErasureCodeCommand(Integer.MAX_VALUE);
    if (orders == null) {
      return withdrawn;
    }
    for (BlockECReconstructionInfo order : orders) {
      BlockInfo group = blockManager.getStoredBlock(order.getExtendedBlock().getLocalBlock());
      if (group != null) {
        for (DatanodeInfo target : order.getTargetDnInfos()) {
          requeue(group, ((DatanodeDescriptor) target).getStorageInfos());
        }
        withdrawn.add(group);
      }
    }
    return withdrawn;
  }

  /** Whether the block can be had without this node: from another replica, or by a decode. */
  private boolean hasOtherSource(
      BlockInfo block, DatanodeDescriptor source, Predicate<DatanodeDescriptor> isResponsive) {
    Stream<DatanodeStorageInfo> others =
        Arrays.stream(blockManager.getStorages(block))
            .filter(
                storage -> {
                  DatanodeDescriptor node = storage.getDatanodeDescriptor();
                  return !node.equals(source)
                      && isResponsive.test(node)
                      && !node.isDecommissioned()
                      && !node.isInMaintenance()
                      && EntropyBlockFacts.isSound(blockManager, block, storage);
                });
    if (!block.isStriped()) {
      return others.findAny().isPresent();
    }
    BlockInfoStriped group = (BlockInfoStriped) block;
    return others.map(group::getStorageBlockIndex).distinct().count()
        >= group.getRealDataBlockNum();
  }

  private void requeue(BlockInfo block, DatanodeStorageInfo[] targets) {
    NumberReplicas counts = blockManager.countNodes(block);
    // Queueing comes first, so a fault below loses nothing. A block needing no copy leaves again.
    if (!blockManager.neededReconstruction.contains(block)) {
      blockManager.neededReconstruction.add(
          block,
          counts.liveReplicas(),
          counts.readOnlyReplicas(),
          counts.outOfServiceReplicas(),
          blockManager.getExpectedRedundancyNum(block));
    }
    // Not all of the targets need be pending.
    List<DatanodeStorageInfo> pending = blockManager.pendingReconstruction.getTargets(block);
    for (DatanodeStorageInfo target : targets) {
      if (pending != null && pending.contains(target)) {
        blockManager.pendingReconstruction.decrement(block, target);
        DatanodeStorageInfo.decrementBlocksScheduled(target);
      }
    }
  }
}
