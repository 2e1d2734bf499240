package io.hdfsentropy.core.balance;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How much of the way to its target each node should go, so that the goal is met with little more
 * than the fewest bytes. Bringing every node to its target would move petabytes for one new node.
 */
public final class MoveQuotas {
  /** A run that stopped right at the edge of the goal would be followed by another at once. */
  private static final double MARGIN = 1.15;

  private static final double PRECISION = 0.01;
  private static final int BISECTIONS = 40;

  private final BalancePlan plan;
  private final long[] outsideTolerance;
  private final long[] quotas;
  private final long blockBytes;
  private final long totalBytes;
  private final boolean lacksEntropy;
  final BalanceGoal goal;

  public MoveQuotas(BalancePlan plan, BalanceGoal goal, long blockBytes) {
    this.plan = plan;
    this.goal = goal;
    this.blockBytes = blockBytes;
    this.outsideTolerance =
        plan.nodes().stream()
            .mapToLong(node -> goal.bytesOutsideTolerance(node, blockBytes))
            .toArray();
    this.lacksEntropy = plan.entropyRatio() < goal.alpha().orElse(0);
    long least = leastBytes();
    // A node that is outside the tolerance by a part of a block needs a whole one.
    long block = Math.max(1, blockBytes);
    long[] inWholeBlocks =
        Arrays.stream(outsideTolerance).map(bytes -> (bytes + block - 1) / block * block).toArray();
    this.totalBytes =
        Math.min(
            plan.bytesToMove(),
            Math.max(trafficFor(inWholeBlocks), (long) Math.ceil(MARGIN * least)));
    // The margin goes to the nodes that would otherwise end furthest from their targets.
    this.quotas = spread(totalBytes, forEntropy(least), node -> 1);
  }

  public long blockBytes() {
    return blockBytes;
  }

  public BalancePlan plan() {
    return plan;
  }

  public long totalBytes() {
    return totalBytes;
  }

  /** The number of nodes that are to receive blocks. */
  public int takerCount() {
    return (int)
        IntStream.range(0, quotas.length)
            .filter(i -> quotas[i] > 0 && plan.nodes().get(i).surplusBytes() < 0)
            .count();
  }

  /** The part of the plan that the quotas cover. */
  public BalancePlan firstPart() {
    return plan.asFarAs(quotas);
  }

  /** The plan as it stands once the quotas are used up. */
  BalancePlan outcome() {
    return plan.after(quotas);
  }

  /** The bytes that the plan's node at this position should give or take. */
  long quotaOf(int node) {
    return quotas[node];
  }

  /** Whether the node must move bytes for its own sake, and not just as another's partner. */
  boolean isInNeed(int node) {
    return outsideTolerance[node] > 0 || lacksEntropy;
  }

  private long leastBytes() {
    long low = trafficFor(outsideTolerance);
    long high = goal.isMetBy(plan.after(forEntropy(low)), blockBytes) ? low : plan.bytesToMove();
    while (high - low > Math.max(1, PRECISION * high)) {
      long middle = low + (high - low) / 2;
      if (goal.isMetBy(plan.after(forEntropy(middle)), blockBytes)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** Spreads the bytes so that slow nodes end nearer their targets: a byte loads them more. */
  private long[] forEntropy(long bytes) {
    double highestRate =
        plan.nodes().stream().mapToDouble(node -> node.usage().rate()).max().orElse(0);
    return spread(
        bytes, outsideTolerance, node -> highestRate == 0 ? 1 : node.usage().rate() / highestRate);
  }

  /**
   * Has the givers give this many bytes and the takers take them, each at least its floor. A node
   * ends within a band round its target, whose width in logarithms is in proportion to its slack.
   */
  private long[] spread(long bytes, long[] floors, ToDoubleFunction<NodeTarget> slack) {
    long[] amounts = floors.clone();
    for (int side : new int[] {1, -1}) {
      if (sumOf(floors, side) >= bytes) {
        continue;
      }
      double narrow = 0;
      // This exceeds the logarithm of any ratio of sizes, unless rates differ a hundredfold.
      double wide = 4096;
      for (int i = 0; i < BISECTIONS; i++) {
        double middle = (narrow + wide) / 2;
        fill(amounts, floors, side, middle, slack);
        if (sumOf(amounts, side) < bytes) {
          wide = middle;
        } else {
          narrow = middle;
        }
      }
      fill(amounts, floors, side, narrow, slack);
    }
    return amounts;
  }

  private void fill(
      long[] amounts, long[] floors, int side, double width, ToDoubleFunction<NodeTarget> slack) {
    for (int i = 0; i < amounts.length; i++) {
      NodeTarget node = plan.nodes().get(i);
      if (Long.signum(node.surplusBytes()) == side) {
        double edge = node.targetBytes() * Math.exp(side * width * slack.applyAsDouble(node));
        amounts[i] = Math.max(floors[i], (long) (side * (node.usage().usedBytes() - edge)));
      }
    }
  }

  /** Returns the larger of the bytes given and the bytes taken, since a move serves both. */
  private long trafficFor(long[] amounts) {
    return Math.max(sumOf(amounts, 1), sumOf(amounts, -1));
  }

  /** Sums the amounts of the givers if the side is 1, and of the takers if it is -1. */
  private long sumOf(long[] amounts, int side) {
    long sum = 0;
    for (int i = 0; i < amounts.length; i++) {
      sum += Long.signum(plan.nodes().get(i).surplusBytes()) == side ? amounts[i] : 0;
    }
    return sum;
  }
}
