package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;

/** All that can be learned of a queued block only under the lock. Internal. */
public final class EntropyBlockFacts {
  final BlockInfo block;
  final DatanodeStorageInfo[] replicas;

  /** The index of each replica's internal block; empty unless the block is a striped group. */
  final byte[] indices;

  final boolean isComplete;
  final List<DatanodeStorageInfo> pending;
  final List<DatanodeDescriptor> corrupt;
  final List<DatanodeDescriptor> excess;
  final int liveReplicas;
  final int expectedReplicas;

  /** The replication, or the internal blocks that a group has when it is whole. */
  final short replication;

  final byte storagePolicyId;

  /** The size is copied, since Hadoop sets that of a deleted block to the largest there is. */
  final long bytes;

  private final boolean needsCopy;

  EntropyBlockFacts(BlockManager blockManager, BlockInfo block, List<DatanodeStorageInfo> pending) {
    NumberReplicas counts = blockManager.countNodes(block);
    this.block = block;
    this.pending = pending;
    this.needsCopy = needsCopy(blockManager, block, counts, pending.size());
    this.replicas = blockManager.getStorages(block);
    this.indices = currentIndices();
    this.isComplete = block.isComplete();
    this.corrupt =
        counts.corruptReplicas() == 0
            ? Collections.emptyList()
            : holders(node -> blockManager.isReplicaCorrupt(block, node));
    this.excess =
        counts.excessReplicas() == 0
            ? Collections.emptyList()
            : holders(node -> blockManager.isExcess(node, block));
    this.liveReplicas = counts.liveReplicas();
    this.expectedReplicas = blockManager.getExpectedLiveRedundancyNum(block, counts);
    this.replication = blockManager.getExpectedRedundancyNum(block);
    this.bytes = block.getNumBytes();
    this.storagePolicyId =
        needsCopy ? blockManager.getBlockCollection(block).getStoragePolicyID() : 0;
  }

  public boolean needsCopy() {
    return needsCopy;
  }

  public boolean isGroupUnderRepair() {
    return block.isStriped() && !pending.isEmpty();
  }

  static boolean needsCopy(
      BlockManager blockManager, BlockInfo block, NumberReplicas counts, int pendingCopies) {
    return !block.isDeleted()
        && block.isCompleteOrCommitted()
        && !blockManager.hasEnoughEffectiveReplicas(block, counts, pendingCopies);
  }

  /** Whether a replica is on working storage, not corrupt and not excess. Needs the lock. */
  public static boolean isSound(
      BlockManager blockManager, BlockInfo block, DatanodeStorageInfo storage) {
    DatanodeDescriptor node = storage.getDatanodeDescriptor();
    return storage.getState() == DatanodeStorage.State.NORMAL
        && !blockManager.isReplicaCorrupt(block, node)
        && !blockManager.isExcess(node, block);
  }

  /** Whether nothing has changed since the facts were taken. Needs the lock. */
  boolean stillHold(BlockManager blockManager) {
    if (block.isDeleted() || !block.isCompleteOrCommitted()) {
      return false;
    }
    NumberReplicas counts = blockManager.countNodes(block);
    return counts.liveReplicas() == liveReplicas
        && (counts.corruptReplicas() == 0
            || holders(node -> blockManager.isReplicaCorrupt(block, node)).equals(corrupt))
        && blockManager.getExpectedLiveRedundancyNum(block, counts) == expectedReplicas
        && blockManager.pendingReconstruction.getNumReplicas(block) == pending.size()
        && Arrays.equals(blockManager.getStorages(block), replicas)
        && Arrays.equals(currentIndices(), indices);
  }

  private byte[] currentIndices() {
    byte[] current = new byte[block.isStriped() ? replicas.length : 0];
    for (int i = 0; i < current.length; i++) {
      current[i] = ((BlockInfoStriped) block).getStorageBlockIndex(replicas[i]);
    }
    return current;
  }

  private List<DatanodeDescriptor> holders(Predicate<DatanodeDescriptor> test) {
    return Arrays.stream(replicas)
        .map(DatanodeStorageInfo::getDatanodeDescriptor)
        .filter(test)
        .collect(Collectors.toList());
  }
}
