package io.hdfsentropy.core.placement;

import static io.hdfsentropy.core.model.TestNodes.usageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.base.Splitter;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeightedRoundRobinTest {
  private static final long BLOCK = 1 << 20;
  private static final long ROOMY = 1L << 50;

  private final Random random = new Random(7);

  /** Racks are separated by slashes. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2 4 8/2 4 8/2 4 8",
        "1 1 5 5/1 1 5 5",
        "2 2 2/3 3 3/4 4 4/8 8 8",
        "1 1 1 1 1 1/3 3 3/2 2 2 2/1 4",
        "2 8/2 8/2 8"
      })
  void sharesHoldUnderTheDefaultRackRules(String layout) {
    List<Candidate<String>> nodes = new ArrayList<>();
    List<String> ratesByRack = Splitter.on('/').splitToList(layout);
    for (int rack = 0; rack < ratesByRack.size(); rack++) {
      for (String rate : Splitter.on(' ').split(ratesByRack.get(rack))) {
        nodes.add(node("dn" + nodes.size(), "rack" + rack, 0, ROOMY, Double.parseDouble(rate)));
      }
    }
    double totalRate = nodes.stream().mapToDouble(node -> node.usage().rate()).sum();
    Map<String, String> racks =
        nodes.stream().collect(Collectors.toMap(Candidate::node, Candidate::rack));
    Multiset<String> replicas = HashMultiset.create();
    WeightedRoundRobin<String> roundRobin = null;

    for (int block = 0; block < 100 * totalRate; block++) {
      roundRobin = block % 10 == 0 ? roundRobin(nodes, roundRobin) : roundRobin;
      String first =
          roundRobin
              .choose(
                  RackScope.inside(roundRobin.rackForLoneReplica(random).orElseThrow()),
                  node -> false,
                  random)
              .orElseThrow();
      String second =
          roundRobin
              .choose(RackScope.outside(racks.get(first)), node -> false, random)
              .orElseThrow();
      Predicate<String> taken = Set.of(first, second)::contains;
      RackScope scope =
          roundRobin.hasBetterOutside(racks.get(second), taken, random)
              ? RackScope.ANYWHERE
              : RackScope.inside(racks.get(second));
      String third = roundRobin.choose(scope, taken, random).orElseThrow();
      assertThat(racks.get(second)).isNotEqualTo(racks.get(first));
      List.of(first, second, third).forEach(roundRobin::count);
      replicas.addAll(List.of(first, second, third));
    }

    assertThat(nodes)
        .allSatisfy(
            node ->
                assertThat((double) replicas.count(node.node()))
                    .isCloseTo(300 * node.usage().rate(), withinPercentage(4)));
  }

  @Test
  void emptyNodeCatchesUpAtTwiceItsShareAndNoFaster() {
    List<Candidate<String>> nodes = new ArrayList<>(List.of(node("new", "rack", 0, ROOMY, 1)));
    IntStream.range(0, 9)
        .forEach(i -> nodes.add(node("old" + i, "rack", 10_000 * BLOCK, ROOMY, 1)));

    assertThat(write(roundRobin(nodes, null), 1000).count("new")).isBetween(190, 205);
  }

  @Test
  void spaceOverridesRate() {
    WeightedRoundRobin<String> roundRobin =
        roundRobin(
            List.of(
                node("fast", "a", 95 * BLOCK, 100 * BLOCK, 100),
                node("slow", "b", 0, 100_000 * BLOCK, 1)),
            null);

    assertThat(write(roundRobin, 50_000).count("fast")).isEqualTo(5);
    assertThat(roundRobin.takesWrites("fast")).isFalse();
    assertThat(roundRobin.hasChoice(RackScope.inside("a"), node -> false)).isFalse();
    assertThat(roundRobin.hasChoice(RackScope.outside("a"), node -> false)).isTrue();
  }

  @Test
  void drawsStillFindTheLastNodesAfterThousandsHaveFilledUp() {
    List<Candidate<String>> filling =
        IntStream.range(0, 5_000).mapToObj(i -> node("dn" + i, "full", 0, BLOCK, 1)).toList();
    List<Candidate<String>> nodes = new ArrayList<>(filling);
    nodes.addAll(List.of(node("one", "a", 0, ROOMY, 1), node("other", "b", 0, ROOMY, 1)));
    WeightedRoundRobin<String> roundRobin = roundRobin(nodes, null);

    filling.forEach(node -> roundRobin.count(node.node()));

    // This choice is made by draws alone, with no look at every node to fall back on.
    assertThat(roundRobin.rackForLoneReplica(random).orElseThrow()).isIn("a", "b");
    assertThat(write(roundRobin, 100).elementSet()).containsExactlyInAnyOrder("one", "other");
  }

  @Test
  void drainedNodeIsOnlyALastResort() {
    WeightedRoundRobin<String> roundRobin =
        roundRobin(
            List.of(
                node("drained", "a", 0, ROOMY, 0),
                node("full", "a", BLOCK, BLOCK, 1),
                node("open", "b", 0, ROOMY, 1)),
            null);

    assertThat(write(roundRobin, 50).elementSet()).containsExactly("open");
    assertThat(roundRobin.choose(RackScope.ANYWHERE, "open"::equals, random)).isEmpty();
    assertThat(roundRobin.chooseDrained(RackScope.ANYWHERE, node -> false, random))
        .contains("drained");
    assertThat(roundRobin.chooseDrained(RackScope.inside("b"), node -> false, random)).isEmpty();
  }

  @Test
  void findsTheLastNodeHoweverSmallItsShare() {
    WeightedRoundRobin<String> roundRobin =
        roundRobin(
            List.of(node("huge", "a", 0, ROOMY, 1e12), node("tiny", "b", 0, ROOMY, 1e-6)), null);

    assertThat(roundRobin.choose(RackScope.ANYWHERE, "huge"::equals, random)).contains("tiny");
    assertThat(roundRobin.choose(RackScope.outside("a"), node -> false, random)).contains("tiny");
    assertThat(roundRobin.choose(RackScope.inside("b"), node -> false, random)).contains("tiny");
    assertThat(roundRobin.choose(RackScope.inside("unknown"), node -> false, random)).isEmpty();
  }

  @Test
  void nodeThatWasLongUnusableDoesNotTakeEveryWrite() {
    List<Candidate<String>> nodes =
        List.of(node("away", "a", 0, ROOMY, 1), node("here", "a", 0, ROOMY, 1));
    WeightedRoundRobin<String> before = roundRobin(nodes, null);
    IntStream.range(0, 100_000).forEach(i -> before.count("here"));

    assertThat(write(roundRobin(nodes, before), 1000).count("away")).isBetween(520, 540);
  }

  private Multiset<String> write(WeightedRoundRobin<String> roundRobin, int blocks) {
    Multiset<String> chosen = HashMultiset.create();
    for (int i = 0; i < blocks; i++) {
      String winner = roundRobin.choose(RackScope.ANYWHERE, node -> false, random).orElseThrow();
      roundRobin.count(winner);
      chosen.add(winner);
    }
    return chosen;
  }

  private static Candidate<String> node(
      String name, String rack, long used, long cap, double rate) {
    return Candidate.of(name, rack, usageOf(name, used, cap, rate), cap - used);
  }

  private static WeightedRoundRobin<String> roundRobin(
      List<Candidate<String>> nodes, WeightedRoundRobin<String> previous) {
    return new WeightedRoundRobin<>(
        new PlacementGroup<>(nodes, BLOCK, /* hasBalancer= */ false),
        PlacementStrategy.ENTROPY,
        previous);
  }
}
