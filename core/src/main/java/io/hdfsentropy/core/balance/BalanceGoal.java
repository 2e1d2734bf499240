package io.hdfsentropy.core.balance;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.auto.value.AutoValue;
import java.util.List;
import java.util.OptionalDouble;

/**
 * When a group of nodes counts as balanced. There are two tests because entropy alone is very flat:
 * one node with three times the load among a thousand still scores 0.9998.
 */
@AutoValue
public abstract class BalanceGoal {
  public static final double DEFAULT_THRESHOLD_PERCENT = 10;

  /** A capped node's target is its cap, so without this its next write would start a run. */
  private static final double CAP_TOLERANCE = 0.01;

  /** The least H / Hmax, if that test applies. */
  public abstract OptionalDouble alpha();

  /** How far a node may be from its target bytes, if that test applies. */
  public abstract OptionalDouble thresholdPercent();

  /** A limit given alone is the only test; with both or neither, both must hold. */
  public static BalanceGoal of(
      OptionalDouble alpha, OptionalDouble thresholdPercent, double defaultAlpha) {
    return alpha.isPresent() || thresholdPercent.isPresent()
        ? new AutoValue_BalanceGoal(alpha, thresholdPercent)
        : new AutoValue_BalanceGoal(
            OptionalDouble.of(defaultAlpha), OptionalDouble.of(DEFAULT_THRESHOLD_PERCENT));
  }

  /** Blocks cannot be split, so a node within one block of its target counts as on target. */
  public final boolean isMetBy(BalancePlan plan, long blockBytes) {
    List<NodeTarget> offTarget =
        plan.nodes().stream()
            .filter(node -> Math.abs(node.surplusBytes()) > blockBytes)
            .collect(toImmutableList());
    if (offTarget.isEmpty()) {
      return true;
    }
    return offTarget.stream().noneMatch(node -> mustShed(node, blockBytes))
        && offTarget.stream().allMatch(this::isWithinThreshold)
        && plan.entropyRatio() >= alpha().orElse(0);
  }

  /** The bytes that must leave the node or come to it, whatever the other nodes do. */
  final long bytesOutsideTolerance(NodeTarget node, long blockBytes) {
    long distance = Math.abs(node.surplusBytes());
    if (node.usage().drained()) {
      return distance;
    }
    long tolerated =
        thresholdPercent().isPresent()
            ? (long) (node.targetBytes() * thresholdPercent().getAsDouble() / 100)
            : distance;
    long outside = distance - Math.max(blockBytes, tolerated);
    return Math.max(
        0,
        mustShed(node, blockBytes)
            ? Math.max(outside, Math.min(distance, -node.usage().roomBytes()))
            : outside);
  }

  private boolean isWithinThreshold(NodeTarget node) {
    return !thresholdPercent().isPresent()
        || Math.abs(node.surplusBytes())
            <= node.targetBytes() * thresholdPercent().getAsDouble() / 100;
  }

  /** Neither test would notice these, and space and draining outrank speed. */
  private static boolean mustShed(NodeTarget node, long blockBytes) {
    double tolerated = Math.max((double) blockBytes, node.usage().capBytes() * CAP_TOLERANCE);
    return node.surplusBytes() > 0
        && (node.usage().drained() || node.usage().roomBytes() < -tolerated);
  }
}
