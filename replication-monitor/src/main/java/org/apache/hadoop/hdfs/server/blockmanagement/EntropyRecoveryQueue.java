package org.apache.hadoop.hdfs.server.blockmanagement;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;

/**
 * Stands in for the NameNode's queue of blocks that lack replicas. It differs in one thing only:
 * what Hadoop's RedundancyMonitor is given to work on.
 */
final class EntropyRecoveryQueue extends LowRedundancyBlocks {
  private final EntropyRecoveryBridge.Gate gate;

  private EntropyRecoveryQueue(EntropyRecoveryBridge.Gate gate) {
    this.gate = gate;
  }

  /** Needs the write lock. If this throws, the NameNode is as it was. */
  static EntropyRecoveryQueue install(BlockManager blockManager, EntropyRecoveryBridge.Gate gate)
      throws ReflectiveOperationException {
    if (blockManager.neededReconstruction.getClass() != LowRedundancyBlocks.class) {
      throw new IllegalStateException(
          "Something else has replaced the queue, with a "
              + blockManager.neededReconstruction.getClass().getName());
    }
    EntropyRecoveryQueue queue = new EntropyRecoveryQueue(gate);
    // A method that this Hadoop lacks must fail here, not on a thread that ends the NameNode.
    queue.chooseLowRedundancyBlocks(0, false);
    // Adopting the old queue's sets and counters loses no entry, and takes no time however many.
    for (Field field : LowRedundancyBlocks.class.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        field.setAccessible(true);
        field.set(queue, field.get(blockManager.neededReconstruction));
      }
    }
    Field slot = BlockManager.class.getField("neededReconstruction");
    slot.setAccessible(true);
    slot.set(blockManager, queue);
    return queue;
  }

  @Override
  synchronized List<List<BlockInfo>> chooseLowRedundancyBlocks(int count, boolean fromStart) {
    // With nothing to rebuild, stock's call still clears deleted blocks out of the corrupt level.
    // A lambda, unlike a method reference, links inside the gate, which catches what that throws.
    Optional<List<List<BlockInfo>>> work =
        getLowRedundancyBlockCount() == 0
            ? Optional.empty()
            : gate.workForStock(count, block -> contains(block));
    return work.orElseGet(() -> super.chooseLowRedundancyBlocks(count, fromStart));
  }

  /** Returns the next blocks of an endless scan of the queue, by level. */
  synchronized List<List<BlockInfo>> nextSlice(int count) {
    return super.chooseLowRedundancyBlocks(count, false);
  }
}
