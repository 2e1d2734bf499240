package io.hdfsentropy.core.placement;

import static io.hdfsentropy.core.model.TestNodes.usageOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * When the round robin gives up the node or rack that stock asks for, which is the first of a
 * layout. Slashes separate the racks.
 */
class BetterNodeTest {
  private static final long BLOCK = 1 << 20;
  private static final long CAP = 1000 * BLOCK;
  private static final String FIRST_RACK = "rack0";

  private final Random random = new Random(7);
  private final List<String> names = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "open open/open open, 3, 2, false",
    "full full/full full, 3, 2, false",
    "drained drained/drained drained, 3, 2, false",
    "drained full/full full, 1, 1, false",
    "full full/open, 1, 1, true",
    "drained/open, 1, 1, true",
    "full/drained, 1, 1, true",
    "full open/open open, 3, 2, true",
    "full/open open/drained, 3, 2, true",
    // The block needs a second rack.
    "full full/open open open, 3, 2, false",
    "full full/open open drained, 3, 2, false",
    "drained/open open/drained, 3, 2, false",
    // The block needs more nodes.
    "full open open, 3, 3, false",
    "full open open open, 3, 3, true",
    "full open/open full, 3, 2, false",
    // Its rack can take only so many replicas, and has better nodes for all of them.
    "full open open/full, 3, 2, true",
    "full open/full, 2, 1, true",
    // A striped group, one part to a rack.
    "full/open open/open open, 3, 1, false",
    "full/open/open/open, 3, 1, true"
  })
  void nodeIsPassedOverOnlyIfABetterOneGetsItsReplica(
      String layout, int replicas, int maxPerRack, boolean passedOver) {
    WeightedRoundRobin<String> roundRobin = roundRobin(layout);

    assertThat(
            roundRobin.displacesBetter(
                names.get(0), FIRST_RACK, replicas, maxPerRack, node -> false))
        .isEqualTo(passedOver);
    assertThat(
            roundRobin.displacesBetter(
                names.get(0), FIRST_RACK, replicas, maxPerRack, node -> true))
        .as("with the others excluded")
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "full/full, false",
    "drained/drained, false",
    "drained/full, false",
    "full open/open, false",
    "full drained/drained, false",
    "full/open, true",
    "drained/open, true",
    "full/drained, true"
  })
  void rackIsLeftOnlyForABetterNode(String layout, boolean left) {
    assertThat(roundRobin(layout).hasRoomOnlyOutside(FIRST_RACK, node -> false)).isEqualTo(left);
  }

  @ParameterizedTest
  @CsvSource({
    "full drained open/open, open2",
    "full drained/open, drained1",
    "drained drained/open,",
    "full full/open,"
  })
  void substituteIsABetterNodeOfTheSameRack(String layout, String substitute) {
    WeightedRoundRobin<String> roundRobin = roundRobin(layout);

    assertThat(
            roundRobin.substituteFor(names.get(0), FIRST_RACK, node -> false, random).orElse(null))
        .isEqualTo(substitute);
  }

  @ParameterizedTest
  @CsvSource({
    "loaded open/open, true",
    "loaded loaded/open, false",
    "loaded drained full/open, false"
  })
  void onlyANodeThatIsNotOverloadedRelievesItsRack(String layout, boolean relieved) {
    assertThat(roundRobin(layout).canRelieve(FIRST_RACK, node -> false, random))
        .isEqualTo(relieved);
  }

  @Test
  void drainedNodeIsNoBetterOnceItHasFilledUp() {
    WeightedRoundRobin<String> roundRobin = roundRobin("full/drained");

    Collections.nCopies(1000, names.get(1)).forEach(roundRobin::count);

    assertThat(roundRobin.blocksGiven(names.get(1))).isEqualTo(1000);
    assertThat(roundRobin.chooseDrained(RackScope.ANYWHERE, node -> false, random)).isEmpty();
    assertThat(roundRobin.displacesBetter(names.get(0), FIRST_RACK, 1, 1, node -> false)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"open", "drained"})
  void looksAtFewOfTenThousandNodes(String kind) {
    WeightedRoundRobin<String> roundRobin =
        roundRobin("full/" + String.join(" ", Collections.nCopies(10_000, kind)));
    AtomicInteger looks = new AtomicInteger();
    Predicate<String> counting = node -> looks.incrementAndGet() < 0;

    assertThat(roundRobin.displacesBetter(names.get(0), FIRST_RACK, 3, 2, counting)).isFalse();
    assertThat(roundRobin.hasRoomOnlyOutside(FIRST_RACK, counting)).isTrue();
    assertThat(roundRobin.chooseDrained(RackScope.ANYWHERE, counting, random).isPresent())
        .isEqualTo(kind.equals("drained"));

    assertThat(looks).hasValueLessThan(10);
  }

  private WeightedRoundRobin<String> roundRobin(String layout) {
    List<Candidate<String>> nodes = new ArrayList<>();
    List<String> racks = Splitter.on('/').splitToList(layout);
    for (int rack = 0; rack < racks.size(); rack++) {
      for (String kind : Splitter.on(' ').split(racks.get(rack))) {
        String name = kind + names.size();
        long used = kind.equals("loaded") ? CAP / 2 : 0;
        long cap = kind.equals("full") ? 0 : CAP;
        NodeUsage usage = usageOf(name, used, cap, kind.equals("drained") ? 0 : 1);
        names.add(name);
        nodes.add(Candidate.of(name, "rack" + rack, usage, cap - used));
      }
    }
    return new WeightedRoundRobin<>(
        new PlacementGroup<>(nodes, BLOCK, /* hasBalancer= */ false),
        PlacementStrategy.ENTROPY,
        null);
  }
}
