package io.hdfsentropy.balancer;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.math.Quantiles;
import com.google.common.primitives.Ints;
import io.hdfsentropy.cluster.GroupMember;
import io.hdfsentropy.core.disks.DiskSpec;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/**
 * How many moves each node may take part in at once: more on faster nodes, none on failing ones.
 */
final class NodeSlots {
  /** With fewer, a disk would idle between the end of one move and the start of the next. */
  private static final int MIN_SLOTS = 2;

  private static final int MEDIAN_NODE_SLOTS = 4;
  private static final int MAX_FAILURES_IN_A_ROW = 5;

  private final Map<DatanodeInfo, Integer> slots = new HashMap<>();
  private final Multiset<DatanodeInfo> busy = HashMultiset.create();
  private final Multiset<DatanodeInfo> failuresInARow = HashMultiset.create();
  private final int maxPerNode;

  NodeSlots(List<GroupPlan> plans, int maxPerNode) {
    this.maxPerNode = maxPerNode;
    for (GroupPlan plan : plans) {
      double medianRate =
          Quantiles.median().compute(Lists.transform(plan.group.members(), NodeSlots::rateOf));
      for (GroupMember member : plan.group.members()) {
        slots.merge(
            member.node(),
            Ints.saturatedCast(Math.round(MEDIAN_NODE_SLOTS * rateOf(member) / medianRate)),
            Math::max);
      }
    }
  }

  boolean isWorking(DatanodeInfo node) {
    return failuresInARow.count(node) < MAX_FAILURES_IN_A_ROW;
  }

  boolean isFree(DatanodeInfo node) {
    return isWorking(node) && busy.count(node) < slotsOf(node);
  }

  double busyFraction(DatanodeInfo node) {
    return (double) busy.count(node) / slotsOf(node);
  }

  void occupy(Move move) {
    busy.add(move.proxy());
    busy.add(move.target());
  }

  /** A failure is held against both nodes, since the answer does not say which was at fault. */
  void release(Move move, boolean failed) {
    for (DatanodeInfo node : Arrays.asList(move.proxy(), move.target())) {
      busy.remove(node);
      failuresInARow.setCount(node, failed ? failuresInARow.count(node) + 1 : 0);
    }
  }

  private int slotsOf(DatanodeInfo node) {
    return Math.min(maxPerNode, Math.max(MIN_SLOTS, slots.getOrDefault(node, 0)));
  }

  private static double rateOf(GroupMember member) {
    return member.disks().map(DiskSpec::effectiveBytesPerSecond).orElse(1.0);
  }
}
