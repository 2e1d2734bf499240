package io.hdfsentropy.core.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.base.Splitter;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.hdfsentropy.core.balance.NodeUsage;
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

class WriteRotaTest {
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
    WriteRota<String> rota = null;

    for (int block = 0; block < 100 * totalRate; block++) {
      rota = block % 10 == 0 ? rota(nodes, rota) : rota;
      String first =
          rota.choose(
                  RackScope.inside(rota.rackForLoneReplica(random).orElseThrow()),
                  node -> false,
                  random)
              .orElseThrow();
      String second =
          rota.choose(RackScope.outside(racks.get(first)), node -> false, random).orElseThrow();
      Predicate<String> taken = Set.of(first, second)::contains;
      RackScope scope =
          rota.hasBetterOutside(racks.get(second), taken, random)
              ? RackScope.ANYWHERE
              : RackScope.inside(racks.get(second));
      String third = rota.choose(scope, taken, random).orElseThrow();
      assertThat(racks.get(second)).isNotEqualTo(racks.get(first));
      List.of(first, second, third).forEach(rota::count);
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

    assertThat(write(rota(nodes, null), 1000).count("new")).isBetween(190, 205);
  }

  @Test
  void spaceOverridesRate() {
    WriteRota<String> rota =
        rota(
            List.of(
                node("fast", "a", 95 * BLOCK, 100 * BLOCK, 100), node("slow", "b", 0, ROOMY, 1)),
            null);

    assertThat(write(rota, 100).count("fast")).isEqualTo(5);
    assertThat(rota.takesWrites("fast")).isFalse();
    assertThat(rota.hasChoice(RackScope.inside("a"), node -> false)).isFalse();
    assertThat(rota.hasChoice(RackScope.outside("a"), node -> false)).isTrue();
  }

  @Test
  void drawsStillFindTheLastNodesAfterThousandsHaveFilledUp() {
    List<Candidate<String>> filling =
        IntStream.range(0, 5_000).mapToObj(i -> node("dn" + i, "full", 0, BLOCK, 1)).toList();
    List<Candidate<String>> nodes = new ArrayList<>(filling);
    nodes.addAll(List.of(node("one", "a", 0, ROOMY, 1), node("other", "b", 0, ROOMY, 1)));
    WriteRota<String> rota = rota(nodes, null);

    filling.forEach(node -> rota.count(node.node()));

    // This choice is made by draws alone, with no look at every node to fall back on.
    assertThat(rota.rackForLoneReplica(random).orElseThrow()).isIn("a", "b");
    assertThat(write(rota, 100).elementSet()).containsExactlyInAnyOrder("one", "other");
  }

  @Test
  void drainedNodeIsOnlyALastResort() {
    WriteRota<String> rota =
        rota(
            List.of(
                node("drained", "a", 0, ROOMY, 0),
                node("full", "a", BLOCK, BLOCK, 1),
                node("open", "b", 0, ROOMY, 1)),
            null);

    assertThat(write(rota, 50).elementSet()).containsExactly("open");
    assertThat(rota.choose(RackScope.ANYWHERE, "open"::equals, random)).isEmpty();
    assertThat(rota.chooseDrained(RackScope.ANYWHERE, node -> false, random)).contains("drained");
    assertThat(rota.chooseDrained(RackScope.inside("b"), node -> false, random)).isEmpty();
  }

  @Test
  void findsTheLastNodeHoweverSmallItsShare() {
    WriteRota<String> rota =
        rota(List.of(node("huge", "a", 0, ROOMY, 1e12), node("tiny", "b", 0, ROOMY, 1e-6)), null);

    assertThat(rota.choose(RackScope.ANYWHERE, "huge"::equals, random)).contains("tiny");
    assertThat(rota.choose(RackScope.outside("a"), node -> false, random)).contains("tiny");
    assertThat(rota.choose(RackScope.inside("b"), node -> false, random)).contains("tiny");
    assertThat(rota.choose(RackScope.inside("unknown"), node -> false, random)).isEmpty();
  }

  @Test
  void nodeThatWasLongUnusableDoesNotTakeEveryWrite() {
    List<Candidate<String>> nodes =
        List.of(node("away", "a", 0, ROOMY, 1), node("here", "a", 0, ROOMY, 1));
    WriteRota<String> before = rota(nodes, null);
    IntStream.range(0, 100_000).forEach(i -> before.count("here"));

    assertThat(write(rota(nodes, before), 1000).count("away")).isBetween(520, 540);
  }

  private Multiset<String> write(WriteRota<String> rota, int blocks) {
    Multiset<String> chosen = HashMultiset.create();
    for (int i = 0; i < blocks; i++) {
      String winner = rota.choose(RackScope.ANYWHERE, node -> false, random).orElseThrow();
      rota.count(winner);
      chosen.add(winner);
    }
    return chosen;
  }

  private static Candidate<String> node(
      String name, String rack, long used, long cap, double rate) {
    return Candidate.of(name, rack, NodeUsage.of(name, used, cap, rate), cap - used);
  }

  private static WriteRota<String> rota(List<Candidate<String>> nodes, WriteRota<String> previous) {
    return new WriteRota<>(new PlacementGroup<>(nodes, BLOCK), PlacementStrategy.ENTROPY, previous);
  }
}
