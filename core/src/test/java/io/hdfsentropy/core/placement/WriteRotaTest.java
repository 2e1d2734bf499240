package io.hdfsentropy.core.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.hdfsentropy.core.balance.NodeUsage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WriteRotaTest {
  private static final long BLOCK = 1 << 20;
  private static final long ROOMY = 1L << 50;

  private final Random random = new Random(7);

  @Test
  void sharesHoldUnderTheDefaultRackRules() {
    List<Candidate<String>> nodes = new ArrayList<>();
    for (int i = 0; i < 9; i++) {
      nodes.add(node("dn" + i, "rack" + i % 3, 0, ROOMY, 2 << (i / 3)));
    }
    Map<String, String> racks =
        nodes.stream().collect(Collectors.toMap(Candidate::node, Candidate::rack));
    Multiset<String> replicas = HashMultiset.create();
    WriteRota<String> rota = null;

    for (int block = 0; block < 1400; block++) {
      rota = block % 10 == 0 ? new WriteRota<>(nodes, BLOCK, rota) : rota;
      String first = rota.choose(RackScope.ANYWHERE, node -> false, random).orElseThrow();
      String second =
          rota.choose(RackScope.outside(racks.get(first)), node -> false, random).orElseThrow();
      String third =
          rota.choose(RackScope.inside(racks.get(second)), second::equals, random).orElseThrow();
      assertThat(racks.get(third)).isEqualTo(racks.get(second)).isNotEqualTo(racks.get(first));
      List.of(first, second, third).forEach(rota::count);
      replicas.addAll(List.of(first, second, third));
    }

    assertThat(nodes)
        .allSatisfy(
            node ->
                assertThat((double) replicas.count(node.node()))
                    .isCloseTo(100 * node.usage().rate(), withinPercentage(4)));
  }

  @Test
  void emptyNodeCatchesUpAtTwiceItsShareAndNoFaster() {
    List<Candidate<String>> nodes = new ArrayList<>(List.of(node("new", "rack", 0, ROOMY, 1)));
    IntStream.range(0, 9)
        .forEach(i -> nodes.add(node("old" + i, "rack", 10_000 * BLOCK, ROOMY, 1)));

    assertThat(write(new WriteRota<>(nodes, BLOCK, null), 1000).count("new")).isBetween(190, 205);
  }

  @Test
  void spaceOverridesRate() {
    WriteRota<String> rota =
        new WriteRota<>(
            List.of(
                node("fast", "a", 95 * BLOCK, 100 * BLOCK, 100), node("slow", "b", 0, ROOMY, 1)),
            BLOCK,
            null);

    assertThat(write(rota, 100).count("fast")).isEqualTo(5);
    assertThat(rota.takesWrites("fast")).isFalse();
    assertThat(rota.hasChoice(RackScope.inside("a"), node -> false)).isFalse();
    assertThat(rota.hasChoice(RackScope.outside("a"), node -> false)).isTrue();
  }

  @Test
  void drainedNodeIsOnlyALastResort() {
    WriteRota<String> rota =
        new WriteRota<>(
            List.of(
                node("drained", "a", 0, ROOMY, 0),
                node("full", "a", BLOCK, BLOCK, 1),
                node("open", "b", 0, ROOMY, 1)),
            BLOCK,
            null);

    assertThat(write(rota, 50).elementSet()).containsExactly("open");
    assertThat(rota.choose(RackScope.ANYWHERE, "open"::equals, random)).isEmpty();
    assertThat(rota.chooseDrained(RackScope.ANYWHERE, node -> false, random)).contains("drained");
    assertThat(rota.chooseDrained(RackScope.inside("b"), node -> false, random)).isEmpty();
  }

  @Test
  void findsTheLastNodeHoweverSmallItsShare() {
    WriteRota<String> rota =
        new WriteRota<>(
            List.of(node("huge", "a", 0, ROOMY, 1e12), node("tiny", "b", 0, ROOMY, 1e-6)),
            BLOCK,
            null);

    assertThat(rota.choose(RackScope.ANYWHERE, "huge"::equals, random)).contains("tiny");
    assertThat(rota.choose(RackScope.outside("a"), node -> false, random)).contains("tiny");
    assertThat(rota.choose(RackScope.inside("b"), node -> false, random)).contains("tiny");
    assertThat(rota.choose(RackScope.inside("unknown"), node -> false, random)).isEmpty();
  }

  @Test
  void nodeThatWasLongUnusableDoesNotTakeEveryWrite() {
    List<Candidate<String>> nodes =
        List.of(node("away", "a", 0, ROOMY, 1), node("here", "a", 0, ROOMY, 1));
    WriteRota<String> before = new WriteRota<>(nodes, BLOCK, null);
    IntStream.range(0, 100_000).forEach(i -> before.count("here"));

    assertThat(write(new WriteRota<>(nodes, BLOCK, before), 1000).count("away"))
        .isBetween(520, 540);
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
    return Candidate.of(name, rack, NodeUsage.of(name, used, cap, rate));
  }
}
