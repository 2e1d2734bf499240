package io.hdfsentropy.core.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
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

  @Test
  void newcomerGoesWhereItsRackIsScarce() {
    assertThat(updated(ring("a1", "a2", "b1"), "a1", "a2", "b1", "b2").nodes())
        .containsExactly("b2", "a1", "b1", "a2");
    assertThat(updated(ring("a1", "b1", "c1"), "a1", "a2", "b1", "c1").nodes())
        .containsExactly("a1", "b1", "a2", "c1");
  }

  @Test
  void wholeGenerationThatJoinsGetsAFreshRing() {
    String[] all =
        IntStream.range(0, 1_000)
            .mapToObj(i -> "abcde".charAt(i / 200) + String.valueOf(i))
            .toArray(String[]::new);

    assertThat(updated(ring(Arrays.copyOf(all, 600)), all).nodes()).isEqualTo(ring(all).nodes());
  }

  @Property(seed = "5")
  void aJoinOrALeaveChangesOneSuccessor(
      @ForAll @Size(min = 3, max = 60) Set<@IntRange(max = 399) Integer> numbers,
      @ForAll @IntRange(max = 399) int changed) {
    IntFunction<String> name = number -> "abcd".charAt(number % 4) + String.valueOf(number);
    Set<String> before = numbers.stream().map(name::apply).collect(Collectors.toSet());
    Set<String> after = Sets.symmetricDifference(before, Set.of(name.apply(changed)));
    Ring<String> old = ring(before.toArray(String[]::new));
    Ring<String> next = updated(old, after.toArray(String[]::new));
    assertThat(next.nodes()).containsExactlyInAnyOrderElementsOf(after);
    assertThat(Sets.intersection(before, after))
        .filteredOn(node -> !old.successor(node).equals(next.successor(node)))
        .hasSize(1);
  }

  private static Ring<String> updated(Ring<String> ring, String... nodes) {
    return ring.update(List.of(nodes), node -> node.substring(0, 1), Comparator.naturalOrder());
  }

  /** A node's first letter is its rack. */
  static Ring<String> ring(String... nodes) {
    return Ring.of(List.of(nodes), node -> node.substring(0, 1), Comparator.naturalOrder());
  }
}
