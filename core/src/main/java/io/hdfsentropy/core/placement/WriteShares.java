package io.hdfsentropy.core.placement;

import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.balance.NodeUsage;
import io.hdfsentropy.core.balance.WaterFilling;
import java.util.Arrays;
import java.util.List;

/** The part of new writes that each node should get: by rate, corrected for today's imbalance. */
public final class WriteShares {
  /** Keeps an empty node that has just joined from becoming the bottleneck of every write. */
  private static final double MAX_TIMES_FAIR_SHARE = 2;

  /** Keeps an overloaded node's disks in use, and fresh data, the most read, spread over all. */
  private static final double MIN_TIMES_FAIR_SHARE = 0.25;

  /** A node 10% short of its target gets 20% more writes. */
  private static final double CORRECTION_GAIN = 2;

  /** Keeps the first few blocks in an empty cluster from looking like a gross imbalance. */
  private static final int DAMPING_BLOCKS = 16;

  private WriteShares() {}

  /** The shares add up to 1 and are 0 for nodes that are drained or full, unless all are. */
  public static double[] of(List<NodeUsage> nodes, long blockBytes) {
    double[] rates =
        nodes.stream()
            .mapToDouble(node -> node.roomBytes() >= blockBytes ? node.rate() : 0)
            .toArray();
    double totalRate = Arrays.stream(rates).sum();
    if (totalRate == 0) {
      return rates;
    }
    List<NodeTarget> targets = BalancePlan.of(nodes).nodes();
    double[] wanted = new double[rates.length];
    double[] limits = new double[rates.length];
    for (int i = 0; i < rates.length; i++) {
      wanted[i] = rates[i] * correction(targets.get(i), blockBytes);
      limits[i] = rates[i] / totalRate * MAX_TIMES_FAIR_SHARE;
    }
    return WaterFilling.share(1, wanted, limits);
  }

  private static double correction(NodeTarget node, long blockBytes) {
    double shortfall =
        -node.surplusBytes() / (node.targetBytes() + (double) DAMPING_BLOCKS * blockBytes);
    return Doubles.constrainToRange(
        1 + CORRECTION_GAIN * shortfall, MIN_TIMES_FAIR_SHARE, MAX_TIMES_FAIR_SHARE);
  }
}
