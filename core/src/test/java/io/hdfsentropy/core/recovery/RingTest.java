package io.hdfsentropy.core.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;

class RingTest {
  @Test
  void interleavesRacksWhateverTheOrderGiven() {
    assertThat(ring("c2", "a2", "b1", "a1", "c1", "b2").nodes())
        .containsExactly("a1", "b1", "c1", "a2", "b2", "c2");
  }

  @Test
  void spreadsASmallRackAmongALargeOne() {
    assertThat(ring("a1", "a2", "a3", "a4", "b1", "b2").nodes())
        .containsExactly("a1", "b1", "a2", "a3", "b2", "a4");
  }

  @Test
  void closesOverADeadNodeWithoutReordering() {
    Ring<String> ring = ring("a1", "a2", "b1", "b2").retain(node -> !node.equals("a1"));

    assertThat(ring.after("a2")).containsExactly("b2", "b1");
    assertThat(ring.successor("b2")).isEqualTo("b1");
  }

  /** A node's first letter is its rack. */
  static Ring<String> ring(String... nodes) {
    return Ring.of(List.of(nodes), node -> node.substring(0, 1), Comparator.naturalOrder());
  }
}
