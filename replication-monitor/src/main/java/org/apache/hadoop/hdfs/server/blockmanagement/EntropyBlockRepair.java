package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.BlockStoragePolicy;
import org.apache.hadoop.net.NodeBase;

/**
 * A replicated block that lacks a copy, seen through the NameNode's own rules. Valid only within
 * one hold of the write lock. Internal.
 */
public final class EntropyBlockRepair {
  private final BlockManager blockManager;
  private final BlockPlacementPolicyDefault policy;
  private final BlockInfo block;
  private final NumberReplicas counts;
  private final List<DatanodeStorageInfo> pending;
  private final List<DatanodeDescriptor> sources = new ArrayList<>();
  private final Set<DatanodeDescriptor> occupied = new HashSet<>();

  /** The live replicas and those on their way: what a new one has to fit in with. */
  private final List<DatanodeStorageInfo> lasting;

  EntropyBlockRepair(
      BlockManager blockManager,
      BlockPlacementPolicyDefault policy,
      BlockInfo block,
      List<DatanodeStorageInfo> pending) {
    this.blockManager = blockManager;
    this.policy = policy;
    this.block = block;
    this.counts = blockManager.countNodes(block);
    this.pending = pending;
    this.lasting = new ArrayList<>(pending);
    pending.forEach(storage -> occupied.add(storage.getDatanodeDescriptor()));
    for (DatanodeStorageInfo storage : blockManager.getStorages(block)) {
      DatanodeDescriptor node = storage.getDatanodeDescriptor();
      occupied.add(node);
      boolean sound = EntropyReplicaBridge.isSound(blockManager, block, storage);
      if (sound && !node.isDecommissioned() && !node.isInMaintenance()) {
        sources.add(node);
      }
      if (sound && node.isInService()) {
        lasting.add(storage);
      }
    }
    if (BlockPlacementPolicy.LOG.isDebugEnabled()) {
      forgetRejections();
    }
  }

  public List<DatanodeDescriptor> sources() {
    return sources;
  }

  /** Whether the node has a replica in any state, or is about to get one. */
  public boolean isOn(DatanodeDescriptor node) {
    return occupied.contains(node);
  }

  public boolean isLastReplica() {
    return counts.liveReplicas() + pending.size() <= 1;
  }

  /** The type that the file's storage policy wants for the next replica. */
  public Optional<StorageType> wantedStorageType() {
    BlockStoragePolicy storagePolicy =
        blockManager.getStoragePolicy(blockManager.getBlockCollection(block).getStoragePolicyID());
    return storagePolicy
        .chooseStorageTypes(
            (short) (lasting.size() + 1),
            DatanodeStorageInfo.toStorageTypes(lasting),
            EnumSet.noneOf(StorageType.class),
            false)
        .stream()
        .findFirst();
  }

  /** The node's storage for the copy, if the placement policy allows one there. */
  public Optional<DatanodeStorageInfo> storageOn(DatanodeDescriptor node, StorageType type) {
    int wanted = Math.max(1, expectedReplicas() - lasting.size());
    int maxPerRack = policy.getMaxNodesPerRack(lasting.size(), wanted)[1];
    // CAR takes the place of the policy's test of load.
    if (occupied.contains(node)
        || !node.isAlive()
        || !policy.isGoodDatanode(
            node, maxPerRack, /* considerLoad= */ false, lasting, /* avoidStaleNodes= */ true)) {
      return Optional.empty();
    }
    return Optional.ofNullable(
            policy.chooseStorage4Block(node, block.getNumBytes(), new ArrayList<>(), type))
        .filter(this::mendsOrKeepsSpread);
  }

  /**
   * Whether the orders that wait for the source's heartbeat are within Hadoop's stream limits. One
   * place stays free, or Hadoop would never find a source for the blocks that it is handed.
   */
  public boolean canQueueOn(DatanodeDescriptor source) {
    int limit =
        isLastReplica() || !source.isInService()
            ? blockManager.getReplicationStreamsHardLimit()
            : Math.max(1, blockManager.getMaxReplicationStreams() - 1);
    return source.getNumberOfBlocksToBeReplicated() + source.getNumberOfBlocksToBeErasureCoded()
        < limit;
  }

  /**
   * Orders the copy, with the same entries in the NameNode's books as Hadoop makes. ReplicationWork
   * is not used: it changes an unguarded counter that only Hadoop's own thread may touch.
   */
  public void order(DatanodeDescriptor source, DatanodeStorageInfo target, int level) {
    source.addBlockToBeReplicated(block, new DatanodeStorageInfo[] {target});
    DatanodeStorageInfo.incrementBlocksScheduled(target);
    blockManager.pendingReconstruction.increment(block, target);
    // Last, so that a fault above leaves the block queued.
    if (counts.liveReplicas() + pending.size() + 1 >= expectedReplicas()) {
      blockManager.neededReconstruction.remove(block, level);
    }
  }

  private int expectedReplicas() {
    return blockManager.getExpectedLiveRedundancyNum(block, counts);
  }

  /** While the block lacks a rack or an upgrade domain, a copy must bring one. */
  private boolean mendsOrKeepsSpread(DatanodeStorageInfo target) {
    List<DatanodeStorageInfo> withTarget = new ArrayList<>(pending);
    withTarget.add(target);
    int lacking = spreadLacking(withTarget);
    return lacking == 0 || lacking < spreadLacking(pending);
  }

  private int spreadLacking(List<DatanodeStorageInfo> additions) {
    return blockManager
        .getBlockPlacementStatus(block, additions.toArray(new DatanodeStorageInfo[0]))
        .getAdditionalReplicasRequired();
  }

  /** At DEBUG the policy collects its rejections in a buffer that only a new choice empties. */
  private void forgetRejections() {
    try {
      policy.chooseRandom(
          0,
          NodeBase.ROOT,
          new HashSet<>(),
          0,
          0,
          lasting,
          false,
          new EnumMap<>(StorageType.class));
    } catch (BlockPlacementPolicy.NotEnoughReplicasException e) {
      throw new IllegalStateException("Choosing no node cannot fail", e);
    }
  }
}
