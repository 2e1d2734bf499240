package io.hdfsentropy.core.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class HandOverTest {
  private final HandOver<String> handOver = new HandOver<>(10);
  private final Set<String> rebuilt = new HashSet<>();

  @Test
  void refusedBlockWaitsTwiceAsLongEachTime() {
    List<Integer> triedAt = new ArrayList<>();
    for (int take = 1; take <= 20; take++) {
      if (!handOver.claims("hopeless", 0, 1)) {
        handOver.add("hopeless", 0, 1);
      }
      handOver.add("other" + take, 2, 0);
      handOver.add("another" + take, 2, 0);
      List<String> taken = take(1);
      if (taken.contains("hopeless")) {
        triedAt.add(take);
      } else {
        rebuilt.addAll(taken);
      }
    }
    assertThat(triedAt).containsExactly(1, 3, 6, 11, 20);
  }

  @Test
  void refusedBlockIsReleasedOnceNoOtherWaits() {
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
  void triedBlockThatLosesAnotherReplicaNeedNotWait() {
    handOver.add("a", 2, 1);
    handOver.add("b", 2, 0);
    take(1);

    assertThat(handOver.claims("a", 2, 1)).isTrue();
    assertThat(handOver.claims("a", 0, 1)).isFalse();
  }

  @Test
  void onlyRefusedBlocksOverwhelmIt() {
    for (int i = 0; i < 100; i++) {
      handOver.add("a" + i, 2, 0);
      handOver.add("b" + i, 2, 0);
      rebuilt.addAll(take(1));
    }
    assertThat(handOver.isOverwhelmed()).isFalse();
    for (int i = 0; i < 10; i++) {
      handOver.add("hopeless" + i, 0, 0);
      take(1);
    }
    assertThat(handOver.isOverwhelmed()).isTrue();
  }

  private List<String> take(int count) {
    return handOver.take(count, block -> !rebuilt.contains(block)).stream()
        .map(QueuedBlock::block)
        .toList();
  }
}
