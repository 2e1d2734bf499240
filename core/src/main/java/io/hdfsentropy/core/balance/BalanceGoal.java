package io.hdfsentropy.core.balance;

import com.google.auto.value.AutoValue;
import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.model.NodeUsage;
import io.hdfsentropy.core.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * When a group of nodes counts as balanced. There are two tests because entropy alone is very flat:
 * one node with three times the load among a thousand still scores 0.9998.
 */
@AutoValue
public abstract class BalanceGoal {
  public static final double DEFAULT_THRESHOLD_PERCENT = 10;

  /**
   * Without this part of a node's capacity, any write to a node at its ceiling would start a run.
   */
  private static final double CEILING_TOLERANCE = 0.005;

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

  public final boolean isMetBy(BalancePlan plan, long blockBytes) {
    List<NodeTarget> offTarget = offTarget(plan, blockBytes);
    return offTarget.isEmpty()
        || (offTarget.stream()
                .allMatch(node -> !mustShed(node, blockBytes) && isWithinThreshold(node))
            && plan.entropyRatio() >= alpha().orElse(0));
  }

  /** Says why a plan that does not meet the goal fails it. The list is never empty. */
  public final ImmutableList<String> failures(BalancePlan plan, long blockBytes) {
    ImmutableList.Builder<String> reasons = ImmutableList.builder();
    long toEmpty =
        plan.nodes().stream()
            .map(NodeTarget::usage)
            .filter(NodeUsage::drained)
            .mapToLong(NodeUsage::usedBytes)
            .sum();
    if (toEmpty > 0) {
      reasons.add(Figures.size(toEmpty) + " must leave nodes that are removed or drained");
    }
    List<NodeTarget> offTarget = offTarget(plan, blockBytes);
    offTarget.removeIf(node -> node.usage().drained());
    long tooFull = offTarget.stream().filter(node -> mustShed(node, blockBytes)).count();
    if (tooFull > 0) {
      reasons.add(Figures.count(tooFull, "node") + " short of room for new data");
    }
    long far = offTarget.stream().filter(node -> !isWithinThreshold(node)).count();
    if (far > 0) {
      reasons.add(
          Figures.count(far, "node")
              + " more than "
              + Figures.plain(thresholdPercent().orElse(0))
              + "% off target");
    }
    if (plan.entropyRatio() < alpha().orElse(0)) {
      reasons.add("H/Hmax is below " + Figures.plain(alpha().orElse(0)));
    }
    ImmutableList<String> found = reasons.build();
    return found.isEmpty()
        ? ImmutableList.of(Figures.size(plan.bytesToMove()) + " are off target")
        : found;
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
            ? Math.max(outside, Math.min(distance, node.bytesPastCeiling()))
            : outside);
  }

  /** Blocks cannot be split, so a node within one block of its target counts as on target. */
  private static List<NodeTarget> offTarget(BalancePlan plan, long blockBytes) {
    return new ArrayList<>(
        Collections2.filter(plan.nodes(), node -> Math.abs(node.surplusBytes()) > blockBytes));
  }

  private boolean isWithinThreshold(NodeTarget node) {
    return !thresholdPercent().isPresent()
        || Math.abs(node.surplusBytes())
            <= node.targetBytes() * thresholdPercent().getAsDouble() / 100;
  }

  /** Whether the node is drained or too full, which must be mended even if both tests pass. */
  public static boolean mustShed(NodeTarget node, long blockBytes) {
    double tolerated =
        Math.max((double) blockBytes, node.usage().capacityBytes() * CEILING_TOLERANCE);
    return node.surplusBytes() > 0
        && (node.usage().drained() || node.bytesPastCeiling() > tolerated);
  }
}
