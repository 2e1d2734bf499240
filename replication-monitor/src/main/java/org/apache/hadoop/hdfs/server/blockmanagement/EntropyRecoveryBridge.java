package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;

/** The monitor's access to the package-private parts of the BlockManager. Internal. */
public final class EntropyRecoveryBridge {
  /** The number of priority levels whose blocks can be rebuilt. */
  public static final int LEVELS = LowRedundancyBlocks.QUEUE_WITH_CORRUPT_BLOCKS;

  /** The level of blocks that lack a replica but are not yet in danger. */
  public static final int COMMON_LEVEL = LowRedundancyBlocks.QUEUE_LOW_REDUNDANCY;

  /** Decides what Hadoop's own recovery works on. */
  public interface Gate {
    /**
     * Returns blocks by level, or nothing to let Hadoop choose for itself. It runs under the write
     * lock, on a thread that ends the NameNode if anything is thrown.
     */
    Optional<List<List<BlockInfo>>> workForStock(int count, Predicate<BlockInfo> isQueued);
  }

  private final BlockManager blockManager;
  private final EntropyRecoveryQueue queue;
  private final EntropyOrderBridge orders;

  /** Needs the write lock. If this throws, the NameNode is as it was. */
  public EntropyRecoveryBridge(BlockManager blockManager, Gate gate)
      throws ReflectiveOperationException {
    this.blockManager = blockManager;
    this.orders = new EntropyOrderBridge(blockManager);
    this.queue = EntropyRecoveryQueue.install(blockManager, gate);
  }

  public EntropyOrderBridge orders() {
    return orders;
  }

  public int queuedBlockCount() {
    return queue.getLowRedundancyBlockCount();
  }

  public int pendingBlockCount() {
    return blockManager.pendingReconstruction.size();
  }

  /** Returns the next blocks of an endless scan of the queue, by level. Needs the write lock. */
  public List<List<BlockInfo>> nextSlice(int count) {
    return queue.nextSlice(count);
  }

  public boolean hasPendingCopy(BlockInfo block) {
    return blockManager.pendingReconstruction.getNumReplicas(block) > 0;
  }

  /** Whether the NameNode still expects this copy. */
  public boolean isPending(BlockInfo block, DatanodeDescriptor target) {
    return pendingTargets(block).stream()
        .anyMatch(storage -> storage.getDatanodeDescriptor().equals(target));
  }

  /**
   * The nodes that hold the block, read without the lock and so only a hint. It is safe because a
   * block's array of replicas never shrinks.
   */
  public List<DatanodeDescriptor> peekAtHolders(BlockInfo block) {
    List<DatanodeDescriptor> holders = new ArrayList<>();
    for (int i = 0; i < block.getCapacity(); i++) {
      DatanodeStorageInfo storage = block.getStorageInfo(i);
      if (storage != null) {
        holders.add(storage.getDatanodeDescriptor());
      }
    }
    return holders;
  }

  /** Needs no lock. */
  public boolean isQueued(BlockInfo block) {
    return queue.contains(block);
  }

  /** Needs the lock on both files and blocks, and does as little as it can there. */
  public EntropyBlockFacts inspect(BlockInfo block) {
    return new EntropyBlockFacts(blockManager, block, pendingTargets(block));
  }

  /** Needs the write lock. */
  public void dequeueUnlessNeeded(BlockInfo block, int level) {
    if (!EntropyBlockFacts.needsCopy(
        blockManager, block, blockManager.countNodes(block), pendingTargets(block).size())) {
      queue.remove(block, level);
    }
  }

  /** Begins a repair for a block that needs a copy; empty if only Hadoop can. Needs no lock. */
  public Optional<EntropyRepair> repairOf(EntropyBlockFacts facts) {
    boolean isStriped = facts.block.isStriped();
    BlockPlacementPolicy policy =
        isStriped
            ? blockManager.getStriptedBlockPlacementPolicy()
            : blockManager.getBlockPlacementPolicy();
    if (!isKnown(policy)
        || Arrays.stream(facts.replicas).anyMatch(EntropyRecoveryBridge::isShared)) {
      return Optional.empty();
    }
    BlockPlacementPolicyDefault rules = (BlockPlacementPolicyDefault) policy;
    if (!isStriped) {
      return Optional.of(new EntropyBlockRepair(blockManager, rules, facts));
    }
    EntropyGroupRepair repair = new EntropyGroupRepair(blockManager, rules, facts);
    return repair.isClear() ? Optional.of(repair) : Optional.empty();
  }

  /** A site's own policy may keep its rules in methods that the ring never calls. */
  public static boolean isKnown(BlockPlacementPolicy policy) {
    Class<?> type = policy.getClass();
    return type == BlockPlacementPolicyDefault.class
        || type == AvailableSpaceBlockPlacementPolicy.class
        || type == BlockPlacementPolicyRackFaultTolerant.class
        || type == BlockPlacementPolicyWithUpgradeDomain.class
        || policy instanceof EntropyPolicyHooks.Advised;
  }

  private static boolean isShared(DatanodeStorageInfo storage) {
    return storage.getStorageType() == StorageType.PROVIDED
        || storage.getState() == DatanodeStorage.State.READ_ONLY_SHARED;
  }

  private List<DatanodeStorageInfo> pendingTargets(BlockInfo block) {
    List<DatanodeStorageInfo> targets = blockManager.pendingReconstruction.getTargets(block);
    return targets == null ? Collections.emptyList() : targets;
  }
}
