package io.hdfsentropy.core.balance;

import static io.hdfsentropy.core.model.TestNodes.planOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nodes of 1,000 bytes, with a max-fullness of 90%. */
class RoomTest {
  private static final BalanceGoal GOAL =
      BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.empty(), 0.999);

  @ParameterizedTest
  @CsvSource({
    // Where there is room, the targets are the paper's.
    "300, 300, 450, 150",
    // The fast node is filled a third of the way from the mean to max-fullness.
    "600, 600, 700, 500",
    // From there to its ceiling, it is left as it is.
    "720, 480, 720, 480",
    "900, 300, 735, 465",
    "900, 700, 845, 755",
    // Past max-fullness, the nodes are evened out.
    "995, 905, 950, 950",
    "905, 995, 950, 950"
  })
  void fastNodeKeepsRoomForNewData(long onFast, long onSlow, long fastTarget, long slowTarget) {
    BalancePlan plan = planOf(List.of(node("fast", onFast, 3), node("slow", onSlow, 1)));

    assertThat(plan.nodes().get(0).targetBytes()).isCloseTo(fastTarget, within(1L));
    assertThat(plan.nodes().get(1).targetBytes()).isCloseTo(slowTarget, within(1L));
  }

  @Test
  void nodePastItsCeilingFailsEvenALaxGoal() {
    BalanceGoal lax = BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.of(50), 1);
    BalancePlan plan = planOf(List.of(node("fast", 860, 3), node("slow", 740, 1)));

    assertThat(lax.failures(plan, 1)).containsExactly("1 node short of room for new data");
    assertThat(lax.isMetBy(plan, 1)).isFalse();
    assertThat(GOAL.isMetBy(planOf(List.of(node("fast", 848, 3), node("slow", 752, 1))), 1))
        .isTrue();
  }

  @Test
  void spillOnOneOfEqualNodesMovesNothing() {
    List<NodeUsage> nodes = Lists.newArrayList(NodeUsage.of("spilling", 800, 820, 1000, 1));
    IntStream.range(0, 9).forEach(i -> nodes.add(node("dn" + i, 800, 1)));

    assertThat(planOf(nodes).bytesToMove()).isZero();
  }

  @Test
  void drainedNodeFillsNoOtherPastMaxFullness() {
    assertThat(planOf(List.of(node("a", 800, 1), node("b", 850, 1), node("old", 500, 0))).nodes())
        .extracting(NodeTarget::targetBytes)
        .containsExactly(900L, 900L, 350L);
  }

  @Test
  void copiesStayOutOfTheRoomForNewData() {
    Room room =
        Room.of(
            List.of(node("a", 880, 1), node("b", 760, 1), node("c", 760, 1), node("d", 800, 1)));

    assertThat(room.bytesForCopies().get("a")).isNegative();
    assertThat(room.bytesForCopies().get("d")).isCloseTo(70, within(1L));
  }

  @Test
  void fullNodesShareTheCopiesThatOneEmptyNodeWouldHoldUp() {
    List<NodeUsage> nodes = Lists.newArrayList(node("empty", 0, 1), node("drained", 0, 0));
    IntStream.range(0, 9).forEach(i -> nodes.add(node("full" + i, 910 + i, 1)));

    assertThat(Maps.filterValues(Room.of(nodes).bytesForCopies(), bytes -> bytes > 0))
        .containsOnlyKeys("empty", "full0", "full1", "full2", "full3");
  }

  private static NodeUsage node(String id, long used, double rate) {
    return NodeUsage.of(id, used, 900, 1000, rate);
  }
}
