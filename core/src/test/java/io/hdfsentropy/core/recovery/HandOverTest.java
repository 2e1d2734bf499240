package io.hdfsentropy.core.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class HandOverTest {
  private final HandOver<String> handOver = new HandOver<>(3);

  @Test
  void eachBlockGetsOneTryPerCycle() {
    handOver.add("cold", 2, 0);
    handOver.add("hopeless", 0, 1);

    assertThat(take(1)).containsExactly("hopeless");
    assertThat(handOver.claims("hopeless", 0, 1)).isTrue();
    assertThat(take(1)).containsExactly("cold");
    assertThat(handOver.claims("hopeless", 0, 1)).isFalse();
  }

  @Test
  void waitingBlockThatLosesAnotherReplicaMovesUp() {
    handOver.add("a", 2, 1);
    handOver.add("b", 2, 0);

    assertThat(handOver.claims("b", 0, 0)).isTrue();
    assertThat(take(2)).containsExactly("b", "a");
  }

  @Test
  void triedBlockThatLosesAnotherReplicaNeedNotWaitForTheCycle() {
    handOver.add("a", 2, 1);
    handOver.add("b", 2, 0);
    take(1);

    assertThat(handOver.claims("a", 2, 1)).isTrue();
    assertThat(handOver.claims("a", 0, 1)).isFalse();
  }

  @Test
  void triedBlocksCountTowardsTheBound() {
    List.of("a", "b", "c").forEach(block -> handOver.add(block, 2, 0));
    take(1);
    handOver.add("d", 0, 0);

    assertThat(handOver.isFull()).isTrue();
    assertThat(take(9)).containsExactly("b", "c");
  }

  private List<String> take(int count) {
    return handOver.take(count).stream().map(RecoveryBacklog.Entry::block).toList();
  }
}
