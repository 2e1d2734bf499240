package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.net.NodeBase;

/**
 * A replicated block that lacks a copy, seen through the NameNode's own rules. It needs no lock
 * until the order, as Hadoop too chooses its targets without one. Internal.
 */
public final class EntropyBlockRepair {
  private final BlockManager blockManager;
  private final BlockPlacementPolicyDefault policy;

  private final EntropyBlockFacts facts;
  private final List<DatanodeDescriptor> sources = new ArrayList<>();
  private final List<DatanodeDescriptor> plannedSources = new ArrayList<>();
  private final List<DatanodeStorageInfo> plannedTargets = new ArrayList<>();
  private final List<DatanodeDescriptor> occupied = new ArrayList<>();

  /** The live replicas and those on their way: what a new one has to fit in with. */
  private final List<DatanodeStorageInfo> lasting;

  /** The holders that Hadoop counts when it checks the spread over racks, and the pending ones. */
  private final List<DatanodeDescriptor> spread = new ArrayList<>();

  EntropyBlockRepair(
      BlockManager blockManager, BlockPlacementPolicyDefault policy, EntropyBlockFacts facts) {
    this.blockManager = blockManager;
    this.policy = policy;
    this.facts = facts;
    this.lasting = new ArrayList<>(facts.pending);
    facts.pending.forEach(storage -> spread.add(storage.getDatanodeDescriptor()));
    occupied.addAll(spread);
    for (DatanodeStorageInfo storage : facts.replicas) {
      DatanodeDescriptor node = storage.getDatanodeDescriptor();
      occupied.add(node);
      boolean sound =
          storage.getState() == DatanodeStorage.State.NORMAL
              && !facts.corrupt.contains(node)
              && !facts.excess.contains(node);
      if (sound && !node.isDecommissioned() && !node.isInMaintenance()) {
        sources.add(node);
      }
      if (sound && node.isInService()) {
        lasting.add(storage);
      }
      if (!node.isDecommissionInProgress()
          && !node.isDecommissioned()
          && !facts.corrupt.contains(node)) {
        spread.add(node);
      }
    }
    if (BlockPlacementPolicy.LOG.isDebugEnabled()) {
      forgetRejections();
    }
  }

  public long bytes() {
    return facts.bytes;
  }

  public List<DatanodeDescriptor> sources() {
    return sources;
  }

  /** Whether the node's replica is on a disk that passes the test. */
  public boolean isOnADisk(DatanodeDescriptor node, Predicate<DatanodeStorageInfo> test) {
    return Arrays.stream(facts.replicas)
        .anyMatch(disk -> disk.getDatanodeDescriptor().equals(node) && test.test(disk));
  }

  /** Whether the node has a replica in any state, or is about to get one. */
  public boolean isOn(DatanodeDescriptor node) {
    return occupied.contains(node);
  }

  /** A replica on a node that is leaving is as safe as any, for the node waits for its copies. */
  public boolean isLastReplica() {
    return facts.replication > 1 && sources.size() + facts.pending.size() <= 1;
  }

  public boolean hasLastingReplicaOff(String rack) {
    return lasting.stream()
        .anyMatch(storage -> !storage.getDatanodeDescriptor().getNetworkLocation().equals(rack));
  }

  /** The type that the file's storage policy wants for the next replica. */
  public Optional<StorageType> wantedStorageType() {
    return blockManager
        .getStoragePolicy(facts.storagePolicyId)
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
    int wanted = Math.max(1, facts.expectedReplicas - lasting.size());
    int maxPerRack = policy.getMaxNodesPerRack(lasting.size(), wanted)[1];
    // The policy's test of load is off, since the concurrent access rate (CAR) replaces it.
    if (occupied.contains(node)
        || !node.isAlive()
        || !policy.isGoodDatanode(
            node, maxPerRack, /* considerLoad= */ false, lasting, /* avoidStaleNodes= */ true)) {
      return Optional.empty();
    }
    return Optional.ofNullable(
            policy.chooseStorage4Block(node, facts.bytes, new ArrayList<>(), type))
        .filter(this::mendsOrKeepsSpread);
  }

  /** From now on, the block counts as on its way to the target. */
  public void plan(DatanodeDescriptor source, DatanodeStorageInfo target) {
    plannedSources.add(source);
    plannedTargets.add(target);
    lasting.add(target);
    occupied.add(target.getDatanodeDescriptor());
    spread.add(target.getDatanodeDescriptor());
  }

  /** Whether the block needs more copies than are pending and planned. */
  public boolean lacksMore() {
    return facts.liveReplicas + facts.pending.size() + plannedTargets.size()
        < facts.expectedReplicas;
  }

  /**
   * Orders the planned copies, with the same entries in the NameNode's books as Hadoop makes,
   * unless the block has changed since it was inspected. Needs the write lock.
   */
  public boolean order(int level) {
    for (DatanodeStorageInfo target : plannedTargets) {
      if (!target.getDatanodeDescriptor().isAlive()
          || !target.getDatanodeDescriptor().isInService()) {
        return false;
      }
    }
    if (!facts.stillHold(blockManager)) {
      return false;
    }
    // ReplicationWork is not used: it changes an unguarded counter that is for Hadoop's own thread.
    DatanodeStorageInfo[] targets = plannedTargets.toArray(new DatanodeStorageInfo[0]);
    for (int i = 0; i < targets.length; i++) {
      plannedSources
          .get(i)
          .addBlockToBeReplicated(facts.block, new DatanodeStorageInfo[] {targets[i]});
    }
    DatanodeStorageInfo.incrementBlocksScheduled(targets);
    blockManager.pendingReconstruction.increment(facts.block, targets);
    // The block is dequeued last, so that a fault above leaves it queued.
    if (!lacksMore()) {
      blockManager.neededReconstruction.remove(facts.block, level);
    }
    return true;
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
        .verifyBlockPlacement(holders.toArray(new DatanodeInfo[0]), facts.replication)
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
