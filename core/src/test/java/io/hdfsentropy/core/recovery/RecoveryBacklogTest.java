package io.hdfsentropy.core.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class RecoveryBacklogTest {
  private final RecoveryBacklog<String> backlog = new RecoveryBacklog<>(4);

  @Test
  void levelComesFirstThenHeatThenArrival() {
    backlog.offer("cold", 2, 0);
    backlog.offer("cold and later", 2, 0);
    backlog.offer("hot", 2, 0.9);
    backlog.offer("cold last replica", 0, 0);
    backlog.offer("cold", 2, 0);

    assertThat(blocks()).containsExactly("cold last replica", "hot", "cold", "cold and later");
  }

  @Test
  void offeringAgainUpdatesTheBlock() {
    backlog.offer("a", 2, 0.5);
    backlog.offer("b", 2, 0.1);
    backlog.offer("b", 0, 0.1);

    assertThat(blocks()).containsExactly("b", "a");
  }

  @Test
  void fullBacklogKeepsTheMostUrgent() {
    for (int heat : new int[] {3, 9, 1, 7, 5, 8, 2}) {
      backlog.offer("heat " + heat, 2, heat);
    }

    assertThat(blocks()).containsExactly("heat 9", "heat 8", "heat 7", "heat 5");
  }

  private List<String> blocks() {
    return backlog.mostUrgent(100).stream().map(RecoveryBacklog.Entry::block).toList();
  }
}
