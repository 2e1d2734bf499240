package io.hdfsentropy.core.heat;

import static io.hdfsentropy.core.model.TestNodes.usageOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.model.NodeUsage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RequestLedgerTest {
  private static final List<NodeUsage> SLOW_AND_FAST =
      List.of(usageOf("slow", 10, 100, 1), usageOf("fast", 10, 100, 4));

  @Test
  void hottestReplicaGoesToWhereItIsServedFastestAndMayNotGoBack() {
    HotReplica hottest = HotReplica.of(1, "slow", 1, 8000);
    RequestLedger ledger =
        new RequestLedger(
            SLOW_AND_FAST, List.of(HotReplica.of(2, "slow", 1, 2000), hottest), 0, 0.1);
    assertThat(ledger.relativeLoad("slow")).isEqualTo(5);
    assertThat(ledger.replicasOn("slow")).first().isEqualTo(hottest);
    assertThat(ledger.rehearse((replica, target) -> true)).isEqualTo(1);
    assertThat(ledger.highestRelativeLoad()).isEqualTo(1);
    assertThat(ledger.isWorsenedBy(HotReplica.of(1, "fast", 1, 8000), "slow")).isTrue();
  }

  @Test
  void rehearsingInACopyLeavesTheBooksAsTheyWere() {
    HotReplica replica = HotReplica.of(1, "slow", 1, 8000);
    RequestLedger ledger = new RequestLedger(SLOW_AND_FAST, List.of(replica), 0, 0.1);
    RequestLedger copy = ledger.copy();

    assertThat(copy.rehearse((moved, target) -> true)).isEqualTo(1);

    assertThat(copy.highestRelativeLoad()).isEqualTo(1.25);
    assertThat(ledger.highestRelativeLoad()).isEqualTo(5);
    assertThat(ledger.sources()).containsExactly("slow");
    assertThat(ledger.replicasOn("slow")).containsExactly(replica);
  }

  @Test
  void fewReadsProveNothing() {
    Function<Integer, RequestLedger> withScale =
        scale ->
            new RequestLedger(
                SLOW_AND_FAST,
                List.of(
                    HotReplica.of(1, "slow", 1, 3 * scale), HotReplica.of(2, "fast", 1, 7 * scale)),
                0,
                0.1);
    assertThat(withScale.apply(1).sources()).isEmpty();
    assertThat(withScale.apply(100).sources()).containsExactly("slow");
  }

  @Test
  void fullOrDrainedNodeTakesNothing() {
    HotReplica replica = HotReplica.of(1, "a", 5, 1000);
    List<NodeUsage> nodes =
        List.of(
            usageOf("a", 10, 100, 1), usageOf("full", 96, 100, 9), usageOf("drained", 0, 100, 0));
    assertThat(new RequestLedger(nodes, List.of(replica), 0, 0.1).targetsFor(replica)).isEmpty();
  }

  @Property(seed = "7", tries = 200)
  void movesNeverRaiseTheHighestLoadAndRunsComeToRest(@ForAll long seed) {
    Random random = new Random(seed);
    List<NodeUsage> nodes =
        IntStream.range(0, 9)
            .mapToObj(i -> usageOf("n" + i, 0, 1000, 1 << random.nextInt(3)))
            .toList();
    List<HotReplica> replicas =
        IntStream.range(1, 100)
            .mapToObj(rank -> HotReplica.of(rank, "n" + random.nextInt(9), 1, 1e4 / rank))
            .collect(Collectors.toCollection(ArrayList::new));
    for (int run = 0; run < 3; run++) {
      RequestLedger ledger = new RequestLedger(nodes, replicas, 0, 0.1);
      double highest = ledger.highestRelativeLoad();
      while (moveOne(ledger, replicas)) {
        assertThat(ledger.highestRelativeLoad()).isLessThanOrEqualTo(highest + 1e-9);
      }
    }
    assertThat(new RequestLedger(nodes, replicas, 0, 0.1).rehearse((replica, target) -> true))
        .isZero();
  }

  private static boolean moveOne(RequestLedger ledger, List<HotReplica> replicas) {
    for (String source : ledger.sources()) {
      for (HotReplica replica : ledger.replicasOn(source)) {
        List<String> targets = ledger.targetsFor(replica);
        if (!targets.isEmpty()) {
          ledger.replicasOn(source).remove(replica);
          ledger.book(replica, targets.get(0), 1);
          replicas.set(
              replicas.indexOf(replica),
              HotReplica.of(replica.blockId(), targets.get(0), 1, replica.reads()));
          return true;
        }
      }
    }
    return false;
  }
}
