package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.BlockStoragePolicy;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.net.NodeBase;

/**
 * A replicated block that lacks a copy, seen through the NameNode's own rules. It is made under the
 * read lock and asked without any, as Hadoop chooses its own targets. Internal.
 */
public final class EntropyBlockRepair {
  private final BlockManager blockManager;
  private final BlockPlacementPolicyDefault policy;
  private final BlockInfo block;
  private final DatanodeStorageInfo[] replicas;
  private final int liveReplicas;
  private final int expectedReplicas;
  private final short replication;
  private final long bytes;
  private final BlockStoragePolicy storagePolicy;
  private final List<DatanodeStorageInfo> pending;
  private final List<DatanodeDescriptor> sources = new ArrayList<>();
  private final List<DatanodeDescriptor> occupied = new ArrayList<>();

  /** The live replicas and those on their way: what a new one has to fit in with. */
  private final List<DatanodeStorageInfo> lasting;

  /** The holders that Hadoop counts when it checks the spread over racks, and the pending ones. */
  private final List<DatanodeDescriptor> spread = new ArrayList<>();

  EntropyBlockRepair(
      BlockManager blockManager,
      BlockPlacementPolicyDefault policy,
      BlockInfo block,
      DatanodeStorageInfo[] replicas,
      NumberReplicas counts,
      List<DatanodeStorageInfo> pending) {
    this.blockManager = blockManager;
    this.policy = policy;
    this.block = block;
    this.replicas = replicas;
    this.liveReplicas = counts.liveReplicas();
    this.expectedReplicas = blockManager.getExpectedLiveRedundancyNum(block, counts);
    this.bytes = block.getNumBytes();
    this.replication = block.getReplication();
    this.storagePolicy =
        blockManager.getStoragePolicy(blockManager.getBlockCollection(block).getStoragePolicyID());
    this.pending = pending;
    this.lasting = new ArrayList<>(pending);
    pending.forEach(storage -> spread.add(storage.getDatanodeDescriptor()));
    occupied.addAll(spread);
    for (DatanodeStorageInfo storage : replicas) {
      DatanodeDescriptor node = storage.getDatanodeDescriptor();
      occupied.add(node);
      boolean sound = EntropyReplicaBridge.isSound(blockManager, block, storage);
      if (sound && !node.isDecommissioned() && !node.isInMaintenance()) {
        sources.add(node);
      }
      if (sound && node.isInService()) {
        lasting.add(storage);
      }
      if (!node.isDecommissionInProgress()
          && !node.isDecommissioned()
          && (sound || !blockManager.isReplicaCorrupt(block, node))) {
        spread.add(node);
      }
    }
    if (BlockPlacementPolicy.LOG.isDebugEnabled()) {
      forgetRejections();
    }
  }

  /** As it was under the lock: Hadoop gives a block that it deletes the largest size there is. */
  public long bytes() {
    return bytes;
  }

  public List<DatanodeDescriptor> sources() {
    return sources;
  }

  /** Whether the node has a replica in any state, or is about to get one. */
  public boolean isOn(DatanodeDescriptor node) {
    return occupied.contains(node);
  }

  /** A replica on a node that is leaving is as safe as any, for the node waits for its copies. */
  public boolean isLastReplica() {
    return replication > 1 && sources.size() + pending.size() <= 1;
  }

  public boolean hasLastingReplicaOff(String rack) {
    return lasting.stream()
        .anyMatch(storage -> !storage.getDatanodeDescriptor().getNetworkLocation().equals(rack));
  }

  /** The type that the file's storage policy wants for the next replica. */
  public Optional<StorageType> wantedStorageType() {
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
    int wanted = Math.max(1, expectedReplicas - lasting.size());
    int maxPerRack = policy.getMaxNodesPerRack(lasting.size(), wanted)[1];
    // CAR takes the place of the policy's test of load.
    if (occupied.contains(node)
        || !node.isAlive()
        || !policy.isGoodDatanode(
            node, maxPerRack, /* considerLoad= */ false, lasting, /* avoidStaleNodes= */ true)) {
      return Optional.empty();
    }
    return Optional.ofNullable(policy.chooseStorage4Block(node, bytes, new ArrayList<>(), type))
        .filter(this::mendsOrKeepsSpread);
  }

  /**
   * Orders the copy, with the same entries in the NameNode's books as Hadoop makes, unless the
   * block has changed since it was inspected. Needs the write lock.
   */
  public boolean order(DatanodeDescriptor source, DatanodeStorageInfo target, int level) {
    DatanodeDescriptor node = target.getDatanodeDescriptor();
    if (!isUnchanged()
        || blockManager.isReplicaCorrupt(block, source)
        || !node.isAlive()
        || !node.isInService()) {
      return false;
    }
    // ReplicationWork is not used: it changes an unguarded counter that is for Hadoop's own thread.
    source.addBlockToBeReplicated(block, new DatanodeStorageInfo[] {target});
    DatanodeStorageInfo.incrementBlocksScheduled(target);
    blockManager.pendingReconstruction.increment(block, target);
    // Last, so that a fault above leaves the block queued.
    if (liveReplicas + pending.size() + 1 >= expectedReplicas) {
      blockManager.neededReconstruction.remove(block, level);
    }
    return true;
  }

  private boolean isUnchanged() {
    if (block.isDeleted() || !block.isCompleteOrCommitted()) {
      return false;
    }
    NumberReplicas counts = blockManager.countNodes(block);
    return counts.liveReplicas() == liveReplicas
        && blockManager.getExpectedLiveRedundancyNum(block, counts) == expectedReplicas
        && blockManager.pendingReconstruction.getNumReplicas(block) == pending.size()
        && Arrays.equals(blockManager.getStorages(block), replicas);
  }

  /** While the block lacks a rack or an upgrade domain, a copy must bring one. */
  private boolean mendsOrKeepsSpread(DatanodeStorageInfo target) {
    List<DatanodeDescriptor> withTarget = new ArrayList<>(spread);
    withTarget.add(target.getDatanodeDescriptor());
    int lacking = spreadLacking(withTarget);
    return lacking == 0 || lacking < spreadLacking(spread);
  }

  private int spreadLacking(List<DatanodeDescriptor> holders) {
    return policy
        .verifyBlockPlacement(holders.toArray(new DatanodeInfo[0]), replication)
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
