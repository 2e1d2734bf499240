package io.hdfsentropy.core.balance;

import static io.hdfsentropy.core.model.TestNodes.planOf;
import static io.hdfsentropy.core.model.TestNodes.usageOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.model.NodeUsage;
import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class MoveLedgerTest {
  private static final long ROOMY = 1L << 40;

  @Test
  void nodePastItsCeilingGoesBeforeOneThatIsFurtherFromItsTarget() {
    BalancePlan plan =
        planOf(
            List.of(
                usageOf("slow", 400, 1000, 1),
                usageOf("fast", 800, 1000, 20),
                usageOf("empty", 0, 1000, 5)));
    BalanceGoal goal = BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.of(1), 1);

    assertThat(
            new MoveLedger(new MoveQuotas(plan, goal, 1), MoveLedger.Reach.BOTH_QUOTAS).sources())
        .containsExactly("fast", "slow");
  }

  @Test
  void pairsTheMostLoadedWithTheLeastAndForgetsAFailedMove() {
    MoveLedger ledger =
        new MoveLedger(
            plan(
                usageOf("a", 120, ROOMY, 1),
                usageOf("b", 180, ROOMY, 1),
                usageOf("c", 80, ROOMY, 1),
                usageOf("d", 20, ROOMY, 1)),
            MoveLedger.Reach.BOTH_QUOTAS);

    ledger.book("b", "d", 70);
    assertThat(ledger.sources()).containsExactly("a", "b");
    assertThat(ledger.partStillToReceive("c")).isEqualTo(20.0 / 30);
    assertThat(ledger.targetsFor("a", 10)).containsExactly("c", "d");

    ledger.book("b", "d", -70);
    assertThat(ledger.sources()).containsExactly("b", "a");
    assertThat(ledger.targetsFor("b", 10)).containsExactly("d", "c");
  }

  @Test
  void sourcesFollowTheBookingsWithoutBeingCopied() {
    MoveLedger ledger =
        new MoveLedger(
            plan(usageOf("a", 150, ROOMY, 1), usageOf("b", 50, ROOMY, 1)),
            MoveLedger.Reach.BOTH_QUOTAS);
    Collection<String> sources = ledger.sources();
    assertThat(sources).containsExactly("a");

    ledger.book("a", "b", 50);
    assertThat(sources).isEmpty();
  }

  @Test
  void blockThatIsTooLargeForTheLeastLoadedGoesToOneThatLacksMore() {
    MoveLedger ledger =
        new MoveLedger(
            plan(
                usageOf("source", 1060, ROOMY, 100),
                usageOf("small", 0, ROOMY, 1),
                usageOf("large", 950, ROOMY, 100)),
            MoveLedger.Reach.BOTH_QUOTAS);

    assertThat(ledger.targetsFor("source", 10)).containsExactly("small", "large");
    assertThat(ledger.targetsFor("source", 99)).containsExactly("large");
    assertThat(ledger.targetsFor("source", 101)).isEmpty();
  }

  @Test
  void nodeThatABlockTookPastItsTargetDoesNotChangeSides() {
    MoveLedger ledger =
        new MoveLedger(
            plan(
                usageOf("giver", 160, ROOMY, 1),
                usageOf("taker", 40, ROOMY, 1),
                usageOf("next giver", 130, ROOMY, 1),
                usageOf("next taker", 70, ROOMY, 1)),
            MoveLedger.Reach.BOTH_QUOTAS);

    ledger.book("giver", "taker", 70);

    assertThat(ledger.sources()).containsExactly("next giver");
    assertThat(ledger.targetsFor("next giver", 10)).containsExactly("next taker");
  }

  @Test
  void fullestNodesAreRelievedBeforeTheMostLoaded() {
    MoveQuotas plan =
        plan(
            usageOf("slow", 500, ROOMY, 1),
            usageOf("full", 920, 900, 10),
            usageOf("fullest", 990, 900, 10),
            usageOf("empty", 0, ROOMY, 10));

    assertThat(new MoveLedger(plan, MoveLedger.Reach.BOTH_QUOTAS).sources())
        .containsExactly("fullest", "full", "slow");
  }

  private static MoveQuotas plan(NodeUsage... nodes) {
    return MoveQuotasTest.allTheWay(List.of(nodes));
  }
}
