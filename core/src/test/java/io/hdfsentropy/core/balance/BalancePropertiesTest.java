package io.hdfsentropy.core.balance;

import static io.hdfsentropy.core.model.TestNodes.planOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Streams;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;

class BalancePropertiesTest {
  private static final String SEED = "2017";
  private static final long BLOCK = 128L << 20;

  @Property(seed = SEED)
  void bytesAreConserved(@ForAll("anyCluster") List<NodeUsage> nodes) {
    assertThat(planOf(nodes).nodes().stream().mapToLong(NodeTarget::surplusBytes).sum()).isZero();
  }

  @Property(seed = SEED)
  void noTargetPassesItsCapWhileAnotherNodeHasRoom(@ForAll("anyCluster") List<NodeUsage> nodes) {
    List<NodeTarget> plan = planOf(nodes).nodes();
    boolean roomIsLeft =
        plan.stream()
            .anyMatch(node -> !node.usage().drained() && node.usageOnTarget().roomBytes() > BLOCK);
    if (roomIsLeft) {
      assertThat(plan)
          .allSatisfy(
              node ->
                  assertThat(node.targetBytes())
                      .isBetween(0L, node.usage().drained() ? 0 : node.usage().capBytes()));
    }
  }

  @Property(seed = SEED)
  void secondPlanIsEmpty(@ForAll("anyCluster") List<NodeUsage> nodes) {
    assertThat(planOf(partWay(planOf(nodes), 1)).bytesToMove())
        .as("each target is rounded to a byte")
        .isLessThanOrEqualTo(nodes.size());
  }

  @Property(seed = SEED)
  void entropyNeverFallsOnTheWayToTheTargets(@ForAll("roomyCluster") List<NodeUsage> nodes) {
    BalancePlan plan = planOf(nodes);
    double entropy = plan.loads().entropy();

    for (int tenths = 1; tenths <= 10; tenths++) {
      double next = Loads.of(partWay(plan, tenths / 10.0)).entropy();
      assertThat(next).isGreaterThanOrEqualTo(entropy - 1e-9);
      entropy = next;
    }
    assertThat(entropy).isCloseTo(Math.log(nodes.size()), within(1e-6));
  }

  @Property(seed = SEED, tries = 200)
  void passesBringEveryNodeWithinABlock(@ForAll("roomyCluster") List<NodeUsage> anyBytes) {
    // In whole blocks, or a node could be asked for a block that it does not have.
    List<NodeUsage> nodes =
        anyBytes.stream()
            .map(node -> node.withUsedBytes(node.usedBytes() / BLOCK * BLOCK))
            .toList();
    BalancePlan plan = planOf(nodes);
    Map<String, Long> usedBytes = usedBytesOf(nodes);

    long moved;
    do {
      List<NodeUsage> now =
          nodes.stream().map(node -> node.withUsedBytes(usedBytes.get(node.id()))).toList();
      moved =
          moveAll(
              new MoveLedger(MoveQuotasTest.allTheWay(now), MoveLedger.Reach.ANY_GAIN), usedBytes);
    } while (moved > 0);

    assertThat(plan.nodes())
        .allSatisfy(
            node ->
                assertThat(usedBytes.get(node.usage().id()))
                    .isCloseTo(node.targetBytes(), within(BLOCK)));
  }

  @Property(seed = SEED, tries = 200)
  void ledgerMovesNoByteTwiceAndFillsNoNodePastItsCap(@ForAll("anyCluster") List<NodeUsage> nodes) {
    Map<String, Long> usedBytes = usedBytesOf(nodes);
    MoveLedger ledger =
        new MoveLedger(MoveQuotasTest.allTheWay(nodes), MoveLedger.Reach.BOTH_QUOTAS);

    long moved = moveAll(ledger, usedBytes);

    assertThat(
            nodes.stream()
                .mapToLong(node -> Math.max(0, node.usedBytes() - usedBytes.get(node.id())))
                .sum())
        .isEqualTo(moved);
    assertThat(planOf(nodes).nodes())
        .allSatisfy(
            node ->
                assertThat(usedBytes.get(node.usage().id()))
                    .isLessThanOrEqualTo(
                        Longs.max(
                            node.usage().usedBytes(),
                            node.usage().capBytes(),
                            node.ceilingBytes() > node.usage().capBytes()
                                ? node.ceilingBytes() + BLOCK
                                : 0)));
  }

  @Property(seed = SEED, tries = 200)
  void quotasMeetAThreshold(@ForAll("anyCluster") List<NodeUsage> nodes) {
    assertQuotasMeet(BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.of(10), 1), nodes);
  }

  /** With caps, H can fall on the way, and another pass then follows. */
  @Property(seed = SEED, tries = 200)
  void quotasMeetBothTestsWhereAllFits(@ForAll("roomyCluster") List<NodeUsage> nodes) {
    assertQuotasMeet(BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.empty(), 0.999), nodes);
  }

  @Provide
  Arbitrary<List<NodeUsage>> anyCluster() {
    return clusters(
        Arbitraries.longs().between(0, 300 * BLOCK),
        Arbitraries.frequencyOf(Tuple.of(1, Arbitraries.just(0.0)), Tuple.of(9, rates())));
  }

  @Provide
  Arbitrary<List<NodeUsage>> roomyCluster() {
    return clusters(Arbitraries.just(1L << 50), rates());
  }

  private static void assertQuotasMeet(BalanceGoal goal, List<NodeUsage> nodes) {
    assertThat(goal.isMetBy(new MoveQuotas(planOf(nodes), goal, BLOCK).outcome(), BLOCK)).isTrue();
  }

  private static Arbitrary<Double> rates() {
    return Arbitraries.doubles().between(1, 5_000);
  }

  private static Arbitrary<List<NodeUsage>> clusters(
      Arbitrary<Long> caps, Arbitrary<Double> rates) {
    return Combinators.combine(Arbitraries.longs().between(BLOCK, 200 * BLOCK), caps, rates)
        .as((used, cap, rate) -> NodeUsage.of("", used, cap, Math.max(used, cap), rate))
        .list()
        .ofMinSize(1)
        .ofMaxSize(30)
        .map(
            nodes ->
                Streams.mapWithIndex(
                        nodes.stream(),
                        (node, i) ->
                            NodeUsage.of(
                                "dn" + i,
                                node.usedBytes(),
                                node.capBytes(),
                                node.capacityBytes(),
                                node.rate()))
                    .toList());
  }

  private static List<NodeUsage> partWay(BalancePlan plan, double fraction) {
    return plan.nodes().stream()
        .map(
            node ->
                node.usage()
                    .withUsedBytes(
                        node.usage().usedBytes() - Math.round(fraction * node.surplusBytes())))
        .toList();
  }

  /** Keeps each node's bytes in the map, and returns the bytes that moved. */
  private static long moveAll(MoveLedger ledger, Map<String, Long> usedBytes) {
    long moved = 0;
    while (List.copyOf(ledger.sources()).stream()
        .anyMatch(source -> moveOne(ledger, source, usedBytes))) {
      moved += BLOCK;
    }
    return moved;
  }

  private static boolean moveOne(MoveLedger ledger, String source, Map<String, Long> usedBytes) {
    Optional<String> target = Streams.stream(ledger.targetsFor(source, BLOCK)).findFirst();
    if (target.isPresent()) {
      ledger.book(source, target.get(), BLOCK);
      usedBytes.merge(source, -BLOCK, Long::sum);
      usedBytes.merge(target.get(), BLOCK, Long::sum);
    }
    return target.isPresent();
  }

  private static Map<String, Long> usedBytesOf(List<NodeUsage> nodes) {
    return nodes.stream().collect(Collectors.toMap(NodeUsage::id, NodeUsage::usedBytes));
  }
}
