package io.hdfsentropy.core.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Collections2;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.TestNodes;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MeasuredNodeTest {
  @Test
  void directoriesThatShareHardwareCountOnce() {
    MeasuredNode node = node(disk("1", 200, "sda"), disk("2", 190, "sda"), disk("3", 100, "sdb"));

    assertThat(rateOf(node, "1", "2", "3")).isEqualTo(300e6);
    assertThat(rateOf(node, "2", "3")).as("after a directory has failed").isEqualTo(290e6);
  }

  @Test
  void volumeThatSpansDisksStandsForThemInAnyOrder() {
    List<MeasuredDisk> disks =
        List.of(
            disk("1", 200, "sda"),
            disk("2", 200, "sdb"),
            disk("3", 390, "sda", "sdb"),
            disk("4", 100, "sdc"));

    assertThat(Collections2.permutations(disks))
        .allSatisfy(
            order ->
                assertThat(
                        rateOf(new MeasuredNode(order, OptionalDouble.empty()), "1", "2", "3", "4"))
                    .isEqualTo(490e6));
  }

  @Test
  void diskWithoutARateYetCountsAsTheOthersDo() {
    MeasuredNode node =
        node(
            disk("1", 100, "sda"),
            disk("2", 200, "sdb"),
            MeasuredDisk.without("3", "/3", Set.of("sdc"), MeasuredDisk.State.MEASURING));

    assertThat(rateOf(node, "1", "2", "3", "just added")).isEqualTo(600e6);
    assertThat(node.totalOf(working("3"))).isEmpty();
    assertThat(node.isMeasuring()).isTrue();
  }

  @Test
  void poolWithoutADeviceLeavesTheNodeUnmeasured() {
    MeasuredNode node =
        node(
            disk("1", 100, "sda"),
            MeasuredDisk.without("2", "/zfs", Set.of(), MeasuredDisk.State.NO_DEVICE));

    assertThat(node.totalOf(working("1", "2"))).isEmpty();
    assertThat(rateOf(node, "1")).as("another storage type").isEqualTo(100e6);
  }

  @Test
  void disksBehindOneCacheOverlapPartlyButAnArrayAndItsMemberDoNot() {
    assertThat(disk("1", 1, "sda", "nvme0n1").partlyOverlaps(disk("2", 1, "sdb", "nvme0n1")))
        .isTrue();
    assertThat(disk("1", 1, "sda", "sdb").partlyOverlaps(disk("2", 1, "sdb"))).isFalse();
    assertThat(disk("1", 1, "sda").partlyOverlaps(disk("2", 1, "sdb"))).isFalse();
  }

  @Test
  void reliabilityIsWeightedByRate() {
    MeasuredNode node =
        node(disk("1", 300, "sda"), MeasuredDisk.of("2", "/2", Set.of("sdb"), 100e6, 0.6));

    assertThat(node.totalOf(working("1", "2")).orElseThrow().reliability)
        .isCloseTo(0.9, within(1e-12));
  }

  @Test
  void streamsOfSharedHardwareCountOnceAndAFullLinkMeansAFullNode() {
    MeasuredNode node = node(disk("1", 200, "sda"), disk("2", 200, "sda"), disk("3", 200, "sdb"));
    Optional<DiskLoad> three = Optional.of(DiskLoad.of(1, 3, 0, 0, 0, 1));

    assertThat(new NodeLoad(node, List.of(three, three, three), 0.5).tasks(20)).hasValue(6);
    assertThat(new NodeLoad(node, List.of(three, three, three), 0.9).tasks(20)).hasValue(20);
    assertThat(new NodeLoad(node, List.of(three, three, Optional.empty()), 0).tasks(20)).isEmpty();
  }

  @Test
  void newRatesAndADiskThatTurnsSlowAreNewsButALongerQueueIsNot() {
    MeasuredNode node = node(disk("1", 200, "sda"));
    NodeLoad idle = new NodeLoad(node, List.of(Optional.of(DiskLoad.of(0, 0, 0, 0, 0, 1))), 0);

    assertThat(
            new NodeLoad(node, List.of(Optional.of(DiskLoad.of(1, 9, 0, 0, 0, 1))), 0)
                .isNewsSince(idle))
        .isFalse();
    assertThat(
            new NodeLoad(node, List.of(Optional.of(DiskLoad.of(1, 1, 0, 0, 0, 4))), 0)
                .isNewsSince(idle))
        .isTrue();
    assertThat(NodeLoad.unknown(node(disk("1", 100, "sda"))).isNewsSince(idle)).isTrue();
  }

  @Test
  void loadGoesStaleButTheRatesLast() {
    Measurements measurements = new Measurements();
    MeasuredNode node = node(disk("1", 200, "sda"));
    NodeLoad load = new NodeLoad(node, List.of(Optional.of(DiskLoad.of(1, 3, 0, 0, 0, 1))), 0);
    measurements.add("a", load, Duration.ofNanos(10), 0);
    measurements.publish();
    Map<String, MeasuredNode> first = measurements.published();
    measurements.add("a", load, Duration.ofNanos(10), 10);
    measurements.publish();

    assertThat(measurements.published()).isSameAs(first).containsEntry("a", node);
    assertThat(measurements.loads(40).get("a").streams()).hasValue(3);
    assertThat(measurements.loads(41).get("a").streams()).isEmpty();

    measurements.forget("a");
    measurements.publish();
    assertThat(measurements.published()).isEmpty();
  }

  private static MeasuredDisk disk(String id, double megabytesPerSecond, String... devices) {
    return MeasuredDisk.of(id, "/" + id, Set.of(devices), megabytesPerSecond * 1e6, 1);
  }

  private static MeasuredNode node(MeasuredDisk... disks) {
    return new MeasuredNode(List.of(disks), OptionalDouble.empty());
  }

  private static List<Disk> working(String... ids) {
    return Arrays.stream(ids).map(id -> TestNodes.disk(id, 0, 1)).toList();
  }

  private static double rateOf(MeasuredNode node, String... ids) {
    return node.totalOf(working(ids)).orElseThrow().bytesPerSecond;
  }
}
