package io.hdfsentropy.core.placement;

import static java.util.Comparator.comparing;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.balance.ReplicaRules;
import io.hdfsentropy.core.balance.Room;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The nodes of one storage type, rack by rack, and how far each is from its target. */
final class PlacementGroup<N> {
  /** Keeps the first few blocks in an empty cluster from looking like a gross imbalance. */
  private static final int DAMPING_BLOCKS = 16;

  private static final double OVERLOADED_ABOVE = BalanceGoal.DEFAULT_THRESHOLD_PERCENT / 100;

  final ImmutableList<Candidate<N>> candidates;
  final long blockBytes;

  final Room room;

  /** Whether a balancer is known to make room on the nodes that lack it. */
  final boolean hasBalancer;

  private final ImmutableList<NodeTarget> targets;

  PlacementGroup(List<Candidate<N>> candidates, long blockBytes, boolean hasBalancer) {
    this.candidates = ImmutableList.sortedCopyOf(comparing(Candidate::rack), candidates);
    this.blockBytes = blockBytes;
    this.hasBalancer = hasBalancer;
    List<NodeUsage> usages = Lists.transform(this.candidates, Candidate::usage);
    this.room = Room.of(usages);
    // Hadoop applies its rules to each block, so these targets need not foresee them.
    this.targets = BalancePlan.of(usages, ReplicaRules.NONE).nodes();
  }

  int size() {
    return candidates.size();
  }

  /** Whether the node is not drained, and has room for a block below max-fullness. */
  boolean isOpen(int index) {
    NodeUsage usage = candidates.get(index).usage();
    return !usage.drained() && usage.roomBytes() >= blockBytes;
  }

  /** A figure for each node, which is 0 unless it is open. */
  double[] forEachOpen(ToDoubleFunction<NodeUsage> figure) {
    return IntStream.range(0, size())
        .mapToDouble(i -> isOpen(i) ? figure.applyAsDouble(candidates.get(i).usage()) : 0)
        .toArray();
  }

  boolean isOverloaded(int index) {
    return overload(index, 0) > OVERLOADED_ABOVE;
  }

  /** How far the node's load is above the mean once it has lost some bytes; 0.1 is 10%. */
  double overload(int index, double lostBytes) {
    NodeTarget node = targets.get(index);
    return (node.surplusBytes() - lostBytes)
        / (node.targetBytes() + (double) DAMPING_BLOCKS * blockBytes);
  }
}
