package io.hdfsentropy.core.plan;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.text.Figures;
import java.util.ArrayList;
import java.util.List;

/** Says why a group does not count as balanced. */
final class Imbalance {
  private Imbalance() {}

  /** For a group that fails the goal; never empty. */
  static ImmutableList<String> reasons(GroupForecast group, BalanceGoal goal, long blockBytes) {
    List<NodeTarget> nodes = group.plan().nodes();
    List<String> reasons = new ArrayList<>();
    long toEmpty =
        nodes.stream()
            .filter(node -> node.usage().drained())
            .mapToLong(node -> node.usage().usedBytes())
            .sum();
    if (toEmpty > 0) {
      reasons.add(Figures.size(toEmpty) + " must leave nodes that are removed or drained");
    }
    List<NodeTarget> offTarget =
        nodes.stream()
            .filter(node -> !node.usage().drained() && Math.abs(node.surplusBytes()) > blockBytes)
            .collect(toImmutableList());
    long tooFull = offTarget.stream().filter(node -> node.usage().roomBytes() < 0).count();
    if (tooFull > 0) {
      reasons.add(Figures.count(tooFull, "node") + " past max-fullness");
    }
    goal.thresholdPercent()
        .ifPresent(
            percent -> {
              long far =
                  offTarget.stream()
                      .filter(
                          node ->
                              Math.abs(node.surplusBytes()) > node.targetBytes() * percent / 100)
                      .count();
              if (far > 0) {
                reasons.add(
                    Figures.count(far, "node")
                        + " more than "
                        + Figures.plain(percent)
                        + "% off target");
              }
            });
    double alpha = goal.alpha().orElse(0);
    if (group.plan().entropyRatio() < alpha) {
      reasons.add("H/Hmax is below " + Figures.plain(alpha));
    }
    return reasons.isEmpty()
        ? ImmutableList.of(Figures.size(group.plan().bytesToMove()) + " are off target")
        : ImmutableList.copyOf(reasons);
  }
}
