package io.hdfsentropy.core.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecoveryBacklogTest {
  private RecoveryBacklog<String> backlog = new RecoveryBacklog<>(10);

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
  void fullBacklogKeepsTheHottestAndTheOldest() {
    IntStream.range(0, 100).forEach(heat -> backlog.offer("b" + heat, 2, heat));
    assertThat(blocks())
        .containsExactly("b99", "b98", "b97", "b96", "b95", "b94", "b93", "b92", "b91", "b0");
  }

  @Test
  void blocksThatWereLostTogetherGoStrictlyByHeat() {
    IntStream.range(0, 10).forEach(heat -> backlog.offer("b" + heat, 2, heat));
    assertThat(Stream.generate(this::serveOne).limit(10))
        .containsExactly("b9", "b8", "b7", "b6", "b5", "b4", "b3", "b2", "b1", "b0");
  }

  @Test
  void coldBlocksFinishThoughHotOnesArriveFasterThanAnyAreServed() {
    List<String> cold = List.of("cold1", "cold2", "cold3");
    List<String> served = new ArrayList<>();
    for (int round = 0; round < 100; round++) {
      // As the survey does for as long as Hadoop has them queued.
      cold.stream()
          .filter(block -> !served.contains(block))
          .forEach(block -> backlog.offer(block, 2, 0));
      backlog.beginWave();
      backlog.offer("hot" + round + "a", 2, 1);
      backlog.offer("hot" + round + "b", 2, 1);
      served.add(serveOne());
    }
    assertThat(served.indexOf("cold1")).isEqualTo(7);
    assertThat(served).contains("cold2", "cold3");
  }

  @Test
  void oldBlockThatIsDueHoldsUpNeitherAHigherLevelNorHotBlocks() {
    backlog = new RecoveryBacklog<>(100);
    backlog.offer("cold", 2, 0);
    backlog.beginWave();
    for (int i = 0; i < 7; i++) {
      backlog.offer("served", 2, 1);
      serveOne();
    }
    backlog.offer("hot", 2, 1);
    backlog.offer("last replica", 0, 0);
    assertThat(blocks()).containsExactly("last replica", "cold", "hot");
  }

  private String serveOne() {
    QueuedBlock<String> entry = backlog.turns().next();
    backlog.serve(entry);
    return entry.block();
  }

  private List<String> blocks() {
    return Streams.stream(backlog.turns()).map(QueuedBlock::block).toList();
  }
}
