package io.hdfsentropy.core.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hdfsentropy.core.model.NodeUsage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nodes of one size, with a max-fullness of 90%. */
class EntropySharesTest {
  private static final long PERCENT = 1L << 30;

  private final List<Candidate<String>> nodes = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    // Alone, placement goes by rate only until the fast nodes lead by a few points.
    "3, 1, false, 0.75",
    "66, 54, false, 0.5",
    "84.8, 75.2, false, 0.58",
    // A balancer pays the lead back.
    "73, 47, true, 0.75",
    "86, 74, true, 0.75",
    // Without one, the same lead gets what stock would give.
    "73, 47, false, 0.5",
    // The share tapers, also where the balancer does not keep up.
    "88.5, 71.5, true, 0.6",
    "89.5, 70.5, true, 0.33",
    "91, 69, true, 0"
  })
  void fastHalfGetsNewDataByRateWhileThereIsRoom(
      double onFast, double onSlow, boolean hasBalancer, double partOfFast) {
    add(3, onFast, 3);
    add(3, onSlow, 1);

    double[] shares = shares(PlacementStrategy.ENTROPY, hasBalancer);

    assertThat(shares[0] * 3).isCloseTo(partOfFast, within(0.01));
    assertThat(Arrays.stream(shares).sum()).isCloseTo(1, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"ENTROPY, true", "ENTROPY, false", "SPACE_SPEED, false"})
  void emptyNodeAmongFullOnesGetsTwiceItsShare(PlacementStrategy strategy, boolean hasBalancer) {
    add(1, 0, 1);
    add(7, 91, 1);
    add(1, 97, 1);
    add(1, 100, 1);

    double[] shares = shares(strategy, hasBalancer);

    assertThat(shares[0]).isCloseTo(0.2, within(1e-9));
    assertThat(shares[1]).isCloseTo(3 * shares[8], within(1e-9));
    assertThat(shares[9]).isZero();
    assertThat(Arrays.stream(shares).sum()).isCloseTo(1, within(1e-9));
  }

  @Test
  void newNodeIsNoHotSpotWhileABalancerFillsIt() {
    add(1, 0, 1);
    add(9, 60, 1);

    assertThat(shares(PlacementStrategy.ENTROPY, true)[0]).isCloseTo(0.1, within(1e-9));
  }

  private void add(int count, double percentFull, double rate) {
    long used = (long) (percentFull * PERCENT);
    for (int i = 0; i < count; i++) {
      String name = "dn" + nodes.size();
      NodeUsage usage = NodeUsage.of(name, used, 90 * PERCENT, 100 * PERCENT, rate);
      nodes.add(Candidate.of(name, "rack", usage, 100 * PERCENT - used));
    }
  }

  private double[] shares(PlacementStrategy strategy, boolean hasBalancer) {
    return strategy.fractions(new PlacementGroup<>(nodes, 1 << 20, hasBalancer));
  }
}
