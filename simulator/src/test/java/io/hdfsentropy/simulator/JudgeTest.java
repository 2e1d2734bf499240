package io.hdfsentropy.simulator;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.Replica;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The scenarios prove nothing unless the judge can fail them. */
class JudgeTest {
  private final Cluster cluster = new Cluster();

  /** Nodes 0 to 2 are on one rack, and 3 to 5 on the other. */
  JudgeTest() {
    cluster.addRack(3, Hardware.OLD.holding(100));
    cluster.addRack(3, Hardware.OLD.holding(100));
  }

  @Test
  void passesAnEvenCluster() {
    write(50, 0, 1, 3);
    write(50, 2, 4, 5);

    Judge judge = new Judge(cluster);
    judge.assertSafe();
    judge.assertEntropyIsHigh();
    judge.assertEveryNodeIsNearItsTarget();
  }

  @Test
  void findsBlocksOnOneRackOrOnTooFewNodes() {
    write(1, 0, 1, 2);
    write(1, 0, 3, 3);
    write(1, 0, 3);

    assertThatThrownBy(new Judge(cluster)::assertSafe).hasMessageContaining("3 blocks that");
  }

  @Test
  void allowsOverfullNodesOnlyOnceNoneHasRoom() {
    write(91, 0, 1, 3);
    write(89, 2, 4, 5);
    assertThatThrownBy(new Judge(cluster)::assertSafe).hasMessageContaining("3 nodes past");

    write(1, 2, 4, 5);
    new Judge(cluster).assertSafe();
  }

  @Test
  void findsEvenBytesUnbalancedOnMixedHardware() {
    cluster.addRack(3, Hardware.NEW);
    write(50, 0, 3, 6);
    write(50, 1, 4, 7);
    write(50, 2, 5, 8);

    Judge judge = new Judge(cluster);
    assertThatThrownBy(judge::assertEntropyIsHigh).hasMessageContaining("H / Hmax");
    assertThatThrownBy(judge::assertEveryNodeIsNearItsTarget).hasMessageContaining("9 nodes off");
  }

  @Test
  void findsDetours() {
    Move first = move(1, "a", "b");

    assertThatThrownBy(() -> Judge.assertNoDetours(List.of(first, move(1, "b", "c"))))
        .hasMessageContaining("1 replicas that moved twice");
    assertThatThrownBy(
            () -> Judge.assertNoDetours(List.of(first, move(2, "c", "a"), move(3, "c", "a"))))
        .hasMessageContaining("1 nodes that gave, and took");
  }

  private void write(int blocks, int... holders) {
    for (int i = 0; i < blocks; i++) {
      Arrays.stream(holders).mapToObj(this::node).forEach(cluster.newBlock()::addTo);
    }
  }

  private Node node(int number) {
    return cluster.nodes().get(number);
  }

  private static Move move(long block, String source, String target) {
    return new Move(
        Replica.of(block, 0, 1, source, "DISK", List.of(source)), source, target, false);
  }
}
