package io.hdfsentropy.balancer;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Ints;
import io.hdfsentropy.cluster.GroupMember;
import io.hdfsentropy.core.disks.DiskSpec;
import io.hdfsentropy.core.stats.Medians;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** How many moves each node may take part in at once: in proportion to its rate. */
final class NodeSlots {
  /** With fewer, a disk would idle between the end of one move and the start of the next. */
  private static final int MIN_SLOTS = 2;

  private static final int MIN_MEDIAN_SLOTS = 6;

  private final Map<DatanodeInfo, Integer> slots = new HashMap<>();
  private final Map<DatanodeInfo, Double> speeds = new HashMap<>();
  private final Multiset<DatanodeInfo> busy = HashMultiset.create();
  private final int maxPerNode;
  private final double totalSlots;

  NodeSlots(ClusterSnapshot snapshot, BalancerLimits limits) {
    this.maxPerNode = limits.maxMovesPerNode;
    for (GroupPlan plan : snapshot.plans()) {
      int medianSlots =
          medianSlots(
              (int) Medians.of(plan.group.members(), GroupMember::storageCount),
              snapshot.quotasOf(plan).takerCount(),
              limits.maxMoves);
      double medianRate = Medians.of(plan.group.members(), NodeSlots::rateOf);
      for (GroupMember member : plan.group.members()) {
        double speed = rateOf(member) / medianRate;
        speeds.merge(member.node(), speed, Math::max);
        slots.merge(
            member.node(),
            Math.max(MIN_SLOTS, Ints.saturatedCast(Math.round(medianSlots * speed))),
            Math::max);
      }
    }
    totalSlots = slots.keySet().stream().mapToLong(this::slotsOf).sum();
  }

  /** One move gets one disk. But a few nodes must not take all the threads while others wait. */
  static int medianSlots(int disks, int takers, int maxMoves) {
    return Math.max(MIN_MEDIAN_SLOTS, Math.min(disks, maxMoves / Math.max(1, takers)));
  }

  /** The node's rate over the median. */
  double speedOf(DatanodeInfo node) {
    return speeds.getOrDefault(node, 1.0);
  }

  boolean isFree(DatanodeInfo node) {
    return busy.count(node) < slotsOf(node);
  }

  /** How busy one more move would make the node. */
  double loadWithOneMore(DatanodeInfo node) {
    return (busy.count(node) + 1.0) / slotsOf(node);
  }

  /** The node's part of all that the cluster can do at once. */
  double partOfCluster(DatanodeInfo node) {
    return slotsOf(node) / totalSlots;
  }

  void occupy(Move move) {
    busy.add(move.proxy());
    busy.add(move.target());
  }

  void release(Move move) {
    busy.remove(move.proxy());
    busy.remove(move.target());
  }

  /** The node has refused a move, so its own limit is what it is running now. */
  void shrink(DatanodeInfo node) {
    slots.put(node, Math.max(1, Math.min(slotsOf(node), busy.count(node))));
  }

  private int slotsOf(DatanodeInfo node) {
    return Math.min(maxPerNode, slots.getOrDefault(node, MIN_SLOTS));
  }

  private static double rateOf(GroupMember member) {
    return member.disks().map(DiskSpec::effectiveBytesPerSecond).orElse(1.0);
  }
}
