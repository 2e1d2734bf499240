package io.hdfsentropy.core.placement;

import static io.hdfsentropy.core.model.TestNodes.usageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpaceSpeedTest {
  private static final long GB = 1_000_000_000;
  private static final long BLOCK = GB / 10;

  /** The thesis's three groups, after 200 GB in proportion to their rates of credit. */
  @Test
  void fillsTheThesissGroupsToTheReferenceValues() {
    long[] capacities = {100 * GB, 150 * GB, 300 * GB};
    long[] used = {50 * GB, 20 * GB, 0};
    double[] speeds = {58_598, 55_368, 153_790};
    Random random = new Random(2016);
    WeightedRoundRobin<Integer> roundRobin = null;

    for (long written = 0; written < 200 * GB; written += BLOCK) {
      List<Candidate<Integer>> groups =
          IntStream.range(0, 3)
              .mapToObj(i -> node(i, "rack" + i, used[i], capacities[i], speeds[i]))
              .toList();
      roundRobin =
          new WeightedRoundRobin<>(
              new PlacementGroup<>(groups, BLOCK, /* hasBalancer= */ false),
              PlacementStrategy.SPACE_SPEED,
              roundRobin);
      Integer chosen = roundRobin.choose(RackScope.ANYWHERE, node -> false, random).orElseThrow();
      roundRobin.count(chosen);
      used[chosen] += BLOCK;
    }

    double[] percentFull =
        IntStream.range(0, 3).mapToDouble(i -> 100.0 * used[i] / capacities[i]).toArray();
    assertThat(percentFull).containsExactly(new double[] {62, 34, 52}, within(0.7));
  }

  @Test
  void nodesOfARackShareAlikeAndARackUnderTheFloorIsOut() {
    assertThat(
            fractions(
                node(0, "a", 0, 100 * GB, 1),
                node(1, "a", 0, 10 * GB, 9),
                node(2, "b", 0, 4 * GB, 100)))
        .containsExactly(0.5, 0.5, 0);
  }

  @Test
  void floorIsIgnoredIfEveryRackIsUnderIt() {
    assertThat(fractions(node(0, "a", 0, GB, 1), node(1, "b", 0, 3 * GB, 1)))
        .containsExactly(0.25, 0.75);
  }

  private static double[] fractions(Candidate<?>... nodes) {
    return PlacementStrategy.SPACE_SPEED.fractions(
        new PlacementGroup<>(
            Arrays.stream(nodes)
                .map(
                    node ->
                        Candidate.<Object>of(
                            node.node(), node.rack(), node.usage(), node.freeBytes()))
                .toList(),
            BLOCK,
            /* hasBalancer= */ false));
  }

  private static Candidate<Integer> node(
      int id, String rack, long used, long capacity, double speed) {
    return Candidate.of(id, rack, usageOf("dn" + id, used, capacity, speed), capacity - used);
  }
}
