package io.hdfsentropy.core.balance;

import static io.hdfsentropy.core.model.TestNodes.planOf;
import static io.hdfsentropy.core.model.TestNodes.usageOf;
import static java.util.Comparator.comparingDouble;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.model.NodeUsage;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MoveQuotasTest {
  private static final long ROOMY = 1L << 60;
  private static final long BLOCK = 128L << 20;
  private static final long TERABYTE = 1L << 40;
  private static final BalanceGoal DEFAULT =
      BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.empty(), 0.999);

  static MoveQuotas allTheWay(List<NodeUsage> nodes) {
    return new MoveQuotas(
        planOf(nodes), BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.of(0), 1), 0);
  }

  @Test
  void oneReplacedNodeAmongAThousandCostsAboutOneNodesBytes() {
    Random random = new Random(1);
    BalancePlan plan =
        planOf(
            IntStream.range(0, 1000)
                .mapToObj(
                    i ->
                        usageOf(
                            "dn" + i,
                            i == 0 ? 0 : random.nextLong(92 * TERABYTE, 108 * TERABYTE),
                            ROOMY,
                            1))
                .toList());
    double needed = 0.9 * plan.nodes().get(0).targetBytes();

    MoveQuotas quotas = new MoveQuotas(plan, DEFAULT, BLOCK);

    assertThat(plan.bytesToMove()).isGreaterThan(1_900 * TERABYTE);
    assertThat(quotas.totalBytes() / needed).isBetween(1.0, 1.2);
    assertThat(DEFAULT.isMetBy(quotas.outcome(), BLOCK)).isTrue();
  }

  /** The reference moves one block at a time, always the one that adds the most entropy. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void alphaIsReachedWithLittleMoreThanTheGreedyOptimum(long seed) {
    Random random = new Random(seed);
    BalanceGoal goal = BalanceGoal.of(OptionalDouble.of(0.999), OptionalDouble.empty(), 0);
    List<NodeUsage> nodes = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      int rate = 1 << i % 3;
      nodes.add(usageOf("dn" + i, rate * random.nextLong(700, 1300) * BLOCK, ROOMY, rate));
    }
    MoveQuotas quotas = new MoveQuotas(planOf(nodes), goal, BLOCK);

    int greedyMoves = 0;
    for (; !goal.isMetBy(planOf(nodes), BLOCK); greedyMoves++) {
      changeTheBest(nodes, -BLOCK);
      changeTheBest(nodes, BLOCK);
    }

    assertThat((double) quotas.totalBytes() / BLOCK / greedyMoves).isBetween(1.0, 1.2);
  }

  @Test
  void nodesWithinTheToleranceAreNoPartnersForEachOther() {
    BalanceGoal goal = BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.of(10), 0);
    MoveQuotas quotas =
        new MoveQuotas(
            planOf(
                List.of(
                    usageOf("short", 870, ROOMY, 1),
                    usageOf("low", 950, ROOMY, 1),
                    usageOf("high", 1040, ROOMY, 1),
                    usageOf("higher", 1050, ROOMY, 1),
                    usageOf("highest", 1090, ROOMY, 1))),
            goal,
            1);
    MoveLedger first = new MoveLedger(quotas, MoveLedger.Reach.BOTH_QUOTAS);
    MoveLedger wider = new MoveLedger(quotas, MoveLedger.Reach.ONE_QUOTA);

    assertThat(first.sources()).containsExactly("highest");
    assertThat(first.targetsFor("highest", 1)).containsExactly("short");
    assertThat(wider.sources()).containsExactly("highest", "higher", "high");
    assertThat(wider.targetsFor("high", 1)).containsExactly("short");
    wider.book("high", "short", 35);
    assertThat(wider.targetsFor("highest", 1)).isEmpty();
  }

  private static void changeTheBest(List<NodeUsage> nodes, long bytes) {
    int best =
        IntStream.range(0, nodes.size())
            .boxed()
            .max(comparingDouble(i -> Loads.of(changed(nodes, i, bytes)).entropy()))
            .orElseThrow();
    nodes.set(best, changed(nodes, best, bytes).get(best));
  }

  private static List<NodeUsage> changed(List<NodeUsage> nodes, int index, long bytes) {
    List<NodeUsage> changed = new ArrayList<>(nodes);
    changed.set(index, nodes.get(index).withUsedBytes(nodes.get(index).usedBytes() + bytes));
    return changed;
  }
}
