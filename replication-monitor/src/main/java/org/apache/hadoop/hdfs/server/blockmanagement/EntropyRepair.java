package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.net.NodeBase;

/**
 * A block or striped group that lacks a replica, seen through the NameNode's own rules. It needs no
 * lock until the order, as Hadoop too chooses its targets without one. Internal.
 */
public abstract class EntropyRepair {
  final BlockManager blockManager;
  final EntropyBlockFacts facts;

  /** The holders that can be read from. */
  final List<DatanodeDescriptor> sources = new ArrayList<>();

  private final BlockPlacementPolicyDefault policy;
  private final List<DatanodeStorageInfo> plannedTargets = new ArrayList<>();
  private final List<DatanodeDescriptor> occupied = new ArrayList<>();

  /** The live replicas and those on their way: what a new one has to fit in with. */
  private final List<DatanodeStorageInfo> lasting;

  /** The holders that Hadoop counts when it checks the spread over racks, and the pending ones. */
  private final List<DatanodeDescriptor> spread = new ArrayList<>();

  /** The most replicas that a rack may have with the next one; 0 until it is first needed. */
  private int maxPerRack;

  EntropyRepair(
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

  /** The size of the block, or of a group's longest internal block. */
  public abstract long bytes();

  /** Whether one more loss would lose data. A replica on a leaving node is as safe as any. */
  public abstract boolean isAtRisk();

  /** Hands the orders to the DataNodes' queues; there is one target for each planned replica. */
  abstract void giveOrders(DatanodeStorageInfo[] targets);

  /** Has this source send its replica to the target that was added last. */
  public abstract void planCopyFrom(DatanodeDescriptor source);

  /** Whether the node's replica is on a disk that passes the test. */
  public boolean isOnADisk(DatanodeDescriptor node, Predicate<DatanodeStorageInfo> test) {
    return Arrays.stream(facts.replicas)
        .anyMatch(disk -> disk.getDatanodeDescriptor().equals(node) && test.test(disk));
  }

  /** Whether the node has a replica in any state, or is about to get one. */
  public boolean isOn(DatanodeDescriptor node) {
    return occupied.contains(node);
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
    if (maxPerRack == 0) {
      maxPerRack = findMaxPerRack();
    }
    // The policy's test of load is off, since the concurrent access rate (CAR) replaces it.
    if (occupied.contains(node)
        || !node.isAlive()
        || !policy.isGoodDatanode(
            node, maxPerRack, /* considerLoad= */ false, lasting, /* avoidStaleNodes= */ true)) {
      return Optional.empty();
    }
    return Optional.ofNullable(policy.chooseStorage4Block(node, bytes(), new ArrayList<>(), type))
        .filter(this::mendsOrKeepsSpread);
  }

  /** From now on, the block counts as on its way to the target. */
  public void addTarget(DatanodeStorageInfo target) {
    maxPerRack = 0;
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
    DatanodeStorageInfo[] targets = plannedTargets.toArray(new DatanodeStorageInfo[0]);
    // Hadoop's classes of work are not used: they change an unguarded counter of its own thread.
    giveOrders(targets);
    DatanodeStorageInfo.incrementBlocksScheduled(targets);
    blockManager.pendingReconstruction.increment(facts.block, targets);
    // The block is dequeued last, so that a fault above leaves it queued.
    if (!lacksMore()) {
      blockManager.neededReconstruction.remove(facts.block, level);
    }
    return true;
  }

  int targetCount() {
    return plannedTargets.size();
  }

  /**
   * The rack fault tolerant policy spreads a group as evenly as the racks' sizes allow, whatever
   * its own limit says. So the next internal block goes to one of the emptiest racks with a free
   * node.
   */
  private int findMaxPerRack() {
    if (!facts.block.isStriped() || !(policy instanceof BlockPlacementPolicyRackFaultTolerant)) {
      int wanted = Math.max(1, facts.expectedReplicas - lasting.size());
      return policy.getMaxNodesPerRack(lasting.size(), wanted)[1];
    }
    Map<String, Integer> byRack = new HashMap<>();
    lasting.forEach(
        storage ->
            byRack.merge(storage.getDatanodeDescriptor().getNetworkLocation(), 1, Integer::sum));
    if (byRack.size() < policy.clusterMap.getNumOfNonEmptyRacks()) {
      return 1;
    }
    byRack.keySet().removeIf(rack -> !hasFreeNode(rack));
    return byRack.isEmpty() ? 1 : Collections.min(byRack.values()) + 1;
  }

  private boolean hasFreeNode(String rack) {
    List<Node> nodes = policy.clusterMap.getDatanodesInRack(rack);
    return nodes != null
        && nodes.stream()
            .map(DatanodeDescriptor.class::cast)
            .anyMatch(node -> node.isInService() && !occupied.contains(node));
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
