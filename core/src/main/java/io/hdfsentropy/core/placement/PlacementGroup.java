package io.hdfsentropy.core.placement;

import static java.util.Comparator.comparing;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.List;

/** The nodes of one storage type, rack by rack, and how far each is from its target. */
final class PlacementGroup<N> {
  /** Keeps the first few blocks in an empty cluster from looking like a gross imbalance. */
  private static final int DAMPING_BLOCKS = 16;

  private static final double OVERLOADED_ABOVE = BalanceGoal.DEFAULT_THRESHOLD_PERCENT / 100;

  final ImmutableList<Candidate<N>> candidates;
  final long blockBytes;

  private final ImmutableList<NodeTarget> targets;

  PlacementGroup(List<Candidate<N>> candidates, long blockBytes) {
    this.candidates = ImmutableList.sortedCopyOf(comparing(Candidate::rack), candidates);
    this.blockBytes = blockBytes;
    this.targets = BalancePlan.of(Lists.transform(this.candidates, Candidate::usage)).nodes();
  }

  int size() {
    return candidates.size();
  }

  /** The node's rate, or 0 if it is drained or has no room for a block. */
  double usableRate(int index) {
    NodeUsage usage = candidates.get(index).usage();
    return usage.roomBytes() >= blockBytes ? usage.rate() : 0;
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
