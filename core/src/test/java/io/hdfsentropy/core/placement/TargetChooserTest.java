package io.hdfsentropy.core.placement;

import static io.hdfsentropy.core.model.TestNodes.disk;
import static io.hdfsentropy.core.model.TestNodes.storage;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.model.NodeStorage;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TargetChooserTest {
  private static final long BLOCK = 1000;
  private static final Predicate<String> NONE = Set.of()::contains;

  private final Random random = new Random(1);
  private long heartbeatMillis;

  @Test
  void proposesAnOpenNodeThenAnotherRackThenLeavesItToStock() {
    TargetChooser<String> chooser =
        chooser(0, null, node("full", "a", 100, 1), node("open", "b", 0, 1));

    assertThat(chooser.propose(RackScope.ANYWHERE, NONE, random, () -> "stock").get())
        .isEqualTo("open");
    assertThat(chooser.propose(RackScope.inside("a"), NONE, random, () -> "stock").get()).isNull();
    assertThat(chooser.propose(RackScope.outside("b"), NONE, random, () -> "stock").get())
        .isEqualTo("stock");
  }

  @Test
  void onlyTheFirstReplicaStaysInARackThatIsFarAhead() {
    TargetChooser<String> chooser =
        chooser(0, null, node("ahead", "a", 0, 1), node("behind", "b", 0, 1));
    IntStream.range(0, 20).forEach(i -> chooser.count("ahead"));

    assertThat(chooser.staysInRack("a", true, NONE, NONE, random)).isTrue();
    assertThat(chooser.staysInRack("a", false, NONE, NONE, random)).isFalse();
    assertThat(chooser.staysInRack("b", false, NONE, NONE, random)).isTrue();
  }

  @Test
  void blocksCountAgainstANodeUntilItsHeartbeatHasReportedThem() {
    NodeStorage nearlyFull = node("dn", "a", 98, 1);
    TargetChooser<String> first = chooser(0, null, nearlyFull);
    first.count("dn");
    first.count("dn");

    assertThat(chooser(1000, first, nearlyFull).takesWrites("dn")).isFalse();
    heartbeatMillis = 1000;
    assertThat(chooser(1000, first, nearlyFull).takesWrites("dn")).isTrue();
  }

  @Test
  void fullFavouredNodeIsReplacedOnlyFromItsOwnRack() {
    TargetChooser<String> chooser =
        chooser(
            0, null, node("full", "a", 100, 1), node("mate", "a", 0, 1), node("far", "b", 0, 1));

    assertThat(chooser.substituteFor("full", "a", NONE, random)).isEqualTo("mate");
    assertThat(chooser.substituteFor("full", "a", "mate"::equals, random)).isEqualTo("full");
  }

  @Test
  void transferLimitFollowsTheRateAboveAHarmlessFloor() {
    TargetChooser<String> chooser =
        chooser(0, null, node("slow", "a", 0, 1), node("fast", "a", 0, 9));

    assertThat(Stream.of("slow", "fast", "unknown").map(node -> chooser.transferLimit(node, 50)))
        .containsExactly(12.0, 90.0, 0.0);
  }

  private static NodeStorage node(String name, String rack, int usedBlocks, double rate) {
    return storage(name, rack, rate, disk("", usedBlocks * BLOCK, 100 * BLOCK));
  }

  private TargetChooser<String> chooser(
      long nowMillis, TargetChooser<String> previous, NodeStorage... group) {
    TargetChooser.Nodes<String> nodes =
        new TargetChooser.Nodes<>() {
          @Override
          public String nodeOf(NodeStorage storage) {
            return storage.node().id();
          }

          @Override
          public long lastHeartbeatMillis(String node) {
            return heartbeatMillis;
          }

          @Override
          public int blocksScheduled(String node) {
            return 0;
          }

          @Override
          public boolean hasBalancer() {
            return false;
          }
        };
    return new TargetChooser<>(
        List.of(group),
        nodes,
        PlacementOptions.of(PlacementStrategy.ENTROPY, BLOCK, false),
        nowMillis,
        previous);
  }
}
