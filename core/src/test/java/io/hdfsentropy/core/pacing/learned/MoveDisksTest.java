package io.hdfsentropy.core.pacing.learned;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.Replica;
import io.hdfsentropy.core.pacing.NodeConditions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MoveDisksTest {
  private final MoveDisks disks = new MoveDisks();

  @Test
  void movesCountOnTheProxysOwnDiskOnly() {
    Move first = from("sda");
    disks.started(first);

    assertThat(timePerByte("sda")).isEqualTo(2 * timePerByte("sdb"));
    disks.ended(first);
    assertThat(timePerByte("sda")).isEqualTo(timePerByte("sdb"));
  }

  @Test
  void proxyHasItsDisksLoadAndTargetTheMeanOfItsDisks() {
    MeasuredNode node =
        new MeasuredNode(
            List.of(
                MeasuredDisk.of("sda", "/a", Set.of("sda"), 1e8, 1),
                MeasuredDisk.of("sdb", "/b", Set.of("sdb"), 1e8, 1)),
            OptionalDouble.empty());
    NodeLoad load =
        new NodeLoad(
            node,
            List.of(
                Optional.of(DiskLoad.of(1, 6, 0, 0.1, 0, 1)),
                Optional.of(DiskLoad.of(0, 0, 0, 0, 0, 1))),
            0);
    disks.measure(Map.of("proxy", load, "target", load));

    MoveConditions move = disks.describe(from("sda"), MoveDisksTest::idleNode);

    assertThat(move.proxy.features()).as("with one more than its streams").contains(7.0);
    assertThat(move.target.features()).contains(4.0).doesNotContain(7.0);
  }

  private double timePerByte(String disk) {
    return disks.describe(from(disk), MoveDisksTest::idleNode).proxy.timePerByte();
  }

  private static Move from(String disk) {
    return new Move(
        Replica.of(1, 1, 1000, "proxy", "DISK", List.of("proxy")).withDisks(Map.of("proxy", disk)),
        "proxy",
        "target",
        /* isWithinRack= */ false);
  }

  private static NodeConditions idleNode(String id) {
    return NodeConditions.of(1, 2, 0, 0);
  }
}
