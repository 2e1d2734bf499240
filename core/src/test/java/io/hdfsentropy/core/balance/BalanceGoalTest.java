package io.hdfsentropy.core.balance;

import static io.hdfsentropy.core.model.TestNodes.planOf;
import static io.hdfsentropy.core.model.TestNodes.usageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hdfsentropy.core.model.NodeUsage;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BalanceGoalTest {
  private static final long ROOMY = 1L << 40;
  private static final OptionalDouble UNSET = OptionalDouble.empty();
  private static final BalanceGoal BOTH = BalanceGoal.of(UNSET, UNSET, 0.999);
  private static final BalanceGoal ALPHA_ALONE =
      BalanceGoal.of(OptionalDouble.of(0.999), UNSET, 0.5);
  private static final BalanceGoal THRESHOLD_ALONE =
      BalanceGoal.of(UNSET, OptionalDouble.of(10), 0.999);

  @Test
  void onlyTheThresholdSeesOneOverloadedNodeAmongAThousand() {
    BalancePlan plan =
        planOf(
            IntStream.range(0, 1000)
                .mapToObj(i -> usageOf("dn" + i, i == 0 ? 3000 : 1000, ROOMY, 1))
                .toList());

    assertThat(plan.entropyRatio()).isCloseTo(0.9998, within(5e-5));
    assertThat(ALPHA_ALONE.isMetBy(plan, 1)).isTrue();
    assertThat(THRESHOLD_ALONE.isMetBy(plan, 1)).isFalse();
    assertThat(BOTH.isMetBy(plan, 1)).isFalse();
  }

  @Test
  void onlyEntropySeesEveryNodeALittleOff() {
    BalancePlan plan = plan(usageOf("a", 1090, ROOMY, 1), usageOf("b", 910, ROOMY, 1));

    assertThat(THRESHOLD_ALONE.isMetBy(plan, 1)).isTrue();
    assertThat(ALPHA_ALONE.isMetBy(plan, 1)).isFalse();
    assertThat(BOTH.isMetBy(plan, 1)).isFalse();
  }

  @Test
  void withinOneBlockIsOnTarget() {
    BalancePlan plan = plan(usageOf("a", 300, ROOMY, 1), usageOf("b", 100, ROOMY, 1));

    assertThat(BOTH.isMetBy(plan, 100)).isTrue();
    assertThat(BOTH.isMetBy(plan, 99)).isFalse();
  }

  @Test
  void cappedTargetsSetTheGreatestEntropy() {
    BalancePlan plan =
        plan(
            usageOf("slow", 200, ROOMY, 1),
            usageOf("medium", 400, ROOMY, 2),
            usageOf("small", 45, 100, 4));

    assertThat(plan.nodes()).extracting(NodeTarget::capped).containsExactly(false, false, true);
    assertThat(plan.loads().entropy()).isLessThan(0.9 * Math.log(3));
    assertThat(plan.entropyRatio()).isEqualTo(1);
    assertThat(plan.bytesToMove()).isZero();
  }

  @Test
  void drainedOrOverfullNodeFailsEveryGoal() {
    BalanceGoal lax = BalanceGoal.of(OptionalDouble.of(0.1), UNSET, 0.999);
    NodeUsage other = usageOf("other", 1000, ROOMY, 1);

    assertThat(lax.isMetBy(plan(other, usageOf("drained", 50, ROOMY, 0)), 1)).isFalse();
    assertThat(lax.isMetBy(plan(other, usageOf("overfull", 1000, 950, 1)), 1)).isFalse();
  }

  @Test
  void fewWritesOnACappedNodeDoNotUnbalanceTheCluster() {
    assertThat(
            BOTH.isMetBy(
                plan(usageOf("capped", 905, 2000, 9), usageOf("other", 1000, ROOMY, 1)), 1))
        .isTrue();
  }

  @Test
  void emptyClusterIsBalanced() {
    assertThat(plan(usageOf("a", 0, ROOMY, 1), usageOf("b", 0, ROOMY, 9)).entropyRatio())
        .isEqualTo(1);
  }

  @Test
  void restrictedPlanMovesOnlyWhatTheAllowedNodesShould() {
    BalancePlan whole =
        plan(
            usageOf("a", 160, ROOMY, 1),
            usageOf("b", 200, ROOMY, 1),
            usageOf("c", 40, ROOMY, 1),
            usageOf("d", 0, ROOMY, 1));

    assertThat(whole.restrictedTo(i -> true, i -> true).nodes()).isEqualTo(whole.nodes());
    assertThat(whole.restrictedTo(i -> i == 0, i -> i == 3).nodes())
        .extracting(NodeTarget::targetBytes)
        .containsExactly(100L, 200L, 40L, 60L);
    assertThat(whole.restrictedTo(i -> i == 2, i -> true).bytesToMove()).isZero();
    assertThat(whole.restrictedTo(i -> i == 2, i -> true).entropyRatioOnTarget())
        .isEqualTo(whole.entropyRatio());
  }

  private static BalancePlan plan(NodeUsage... nodes) {
    return planOf(List.of(nodes));
  }
}
