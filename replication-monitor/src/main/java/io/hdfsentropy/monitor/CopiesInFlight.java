package io.hdfsentropy.monitor;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.hdfsentropy.core.recovery.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.util.Time;

/** The copies that the monitor has ordered; at most as many as the nodes can run at once. */
final class CopiesInFlight {
  private static final long UNFINISHED = Long.MAX_VALUE;

  private static final class Copy {
    final BlockInfo block;
    final DatanodeDescriptor source;
    final DatanodeDescriptor target;
    final long orderedAtMillis = Time.monotonicNow();
    long finishedAtMillis = UNFINISHED;

    Copy(BlockInfo block, DatanodeDescriptor source, DatanodeDescriptor target) {
      this.block = block;
      this.source = source;
      this.target = target;
    }
  }

  private final List<Copy> copies = new ArrayList<>();
  private final Multiset<DatanodeDescriptor> running = HashMultiset.create();
  private final Multiset<DatanodeDescriptor> inLastHeartbeat = HashMultiset.create();

  void add(BlockInfo block, DatanodeDescriptor source, DatanodeDescriptor target) {
    copies.add(new Copy(block, source, target));
  }

  /** A copy with a silent node counts as over, so that it does not tie up the other one. */
  void update(
      BiPredicate<BlockInfo, DatanodeDescriptor> isPending,
      Predicate<DatanodeDescriptor> isResponsive) {
    running.clear();
    inLastHeartbeat.clear();
    copies.removeIf(
        copy ->
            !isResponsive.test(copy.source)
                || !isResponsive.test(copy.target)
                || copy.finishedAtMillis < copy.target.getLastUpdateMonotonic());
    for (Copy copy : copies) {
      if (copy.finishedAtMillis == UNFINISHED && !isPending.test(copy.block, copy.target)) {
        copy.finishedAtMillis = Time.monotonicNow();
      }
      if (copy.finishedAtMillis == UNFINISHED) {
        running.add(copy.source);
        running.add(copy.target);
      }
      if (copy.orderedAtMillis <= copy.target.getLastUpdateMonotonic()) {
        inLastHeartbeat.add(copy.target);
      }
    }
  }

  /** A heartbeat counts incoming copies among its transfers, and they must not count twice. */
  Workload workloadOf(DatanodeDescriptor node, int maxTasks) {
    return new Workload(
        maxTasks,
        Math.max(0, node.getXceiverCount() - inLastHeartbeat.count(node)),
        running.count(node));
  }

  boolean isIdle() {
    return running.isEmpty();
  }
}
