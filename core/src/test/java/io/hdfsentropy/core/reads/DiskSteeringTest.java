package io.hdfsentropy.core.reads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.measure.NodeLoad;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Disks of 200 MB/s and blocks of 128 MB, behind links of 10 Gb/s. */
class DiskSteeringTest {
  private static final long BLOCK = 128_000_000;
  private static final Duration HEARTBEAT = Duration.ofSeconds(3);
  private static final int LOCAL = 0;
  private static final int SAME_RACK = 2;
  private static final int FAR = 4;
  private static final MeasuredNode NODE =
      new MeasuredNode(
          List.of(MeasuredDisk.of("1", "/1", Set.of("sda"), 200e6, 1)), OptionalDouble.empty());

  private final ReadYield yield = new ReadYield(HEARTBEAT, 0);
  private final DiskQueue near = newDisk();
  private final DiskQueue far = newDisk();
  private long now;

  @Test
  void localReplicaIsGivenUpOnlyForAQueueThatLasts() {
    report(12, 1, 0);
    assertThat(firstFor(LOCAL, BLOCK)).as("after one report").isEqualTo("near");

    report(12, 1, 0);
    assertThat(firstFor(LOCAL, BLOCK)).isEqualTo("far");

    report(0, 1, 0);
    assertThat(firstFor(LOCAL, BLOCK)).as("once it has drained").isEqualTo("near");
  }

  @Test
  void localReplicaStaysFirstBehindAShortQueueOrAFullLink() {
    for (int heartbeat = 0; heartbeat < 5; heartbeat++) {
      report(2, 1, 1);
      assertThat(firstFor(LOCAL, BLOCK)).isEqualTo("near");
    }
  }

  @Test
  void slowLocalDiskIsLeftForALargeBlockButNotForASmallOne() {
    report(0, 10, 0);

    assertThat(firstFor(LOCAL, BLOCK)).isEqualTo("far");
    assertThat(firstFor(LOCAL, 1_000_000)).isEqualTo("near");
  }

  /** Like a RegionServer that opens its store files, while a compaction keeps the disk busy. */
  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void opensThatReadNothingNeverCostAClientItsLocalReplica(int streams) {
    for (int heartbeat = 0; heartbeat < 10; heartbeat++) {
      report(streams, 1, 0);
      for (int open = 0; open < 200; open++) {
        assertThat(firstFor(LOCAL, BLOCK)).isEqualTo("near");
      }
    }
  }

  @Test
  void linkThatOtherTrafficFillsLosesATie() {
    report(0, 1, 1);
    now += HEARTBEAT.toNanos() - 1;

    assertThat(firstFor(FAR, BLOCK)).isEqualTo("far");
  }

  @Test
  void diskThatSeeksBetweenItsStreamsIsChargedForThat() {
    IntStream.range(0, 20).forEach(heartbeat -> report(2, 1, 0));
    long before = near.waitNanos(now);

    sortNearAlone(new BlockSizes(1, BLOCK, BLOCK), 2);

    assertThat((double) near.waitNanos(now) - before)
        .as("a block at 150 MB/s")
        .isCloseTo(BLOCK / 150e6 * 1e9, withinPercentage(1));
  }

  @Test
  void loadThatNoAssignmentExplainsIsAvoidedBetweenReportsToo() {
    report(5, 1, 0);
    report(5, 1, 0);
    now += HEARTBEAT.toNanos() - 1;

    assertThat(firstFor(SAME_RACK, BLOCK)).isEqualTo("far");
  }

  @Test
  void idleDiskBehindAFullLinkIsAvoidedByRemoteReaders() {
    report(0, 1, 1);
    // As other disks of the node would.
    near.link.assign(2_000_000_000, /* local= */ false, now);

    assertThat(firstFor(SAME_RACK, BLOCK)).isEqualTo("far");

    report(0, 1, 0.5);
    assertThat(firstFor(SAME_RACK, BLOCK)).isEqualTo("near");
  }

  @Test
  void diskIsChargedByTheBlocksRealSize() {
    report(0, 1, 0);
    assertThat(firstFor(FAR, BLOCK)).isEqualTo("near");

    assertThat(Stream.generate(() -> firstFor(FAR, BLOCK / 20)).limit(5)).containsOnly("far");
  }

  @Test
  void eachBlockOfARequestIsChargedOnceAndAListingNotAtAll() {
    report(0, 1, 0);
    sortNearAlone(new BlockSizes(3, BLOCK, BLOCK / 2), 4);
    assertThat(near.waitNanos(now)).isEqualTo(1_600_000_000);

    sortNearAlone(new BlockSizes(99, BLOCK, BLOCK), 100);
    assertThat(near.waitNanos(now)).isEqualTo(1_600_000_000);
  }

  private DiskQueue newDisk() {
    LinkQueue link = new LinkQueue(yield, 0);
    link.describe(OptionalDouble.of(1250e6));
    DiskQueue disk = new DiskQueue("1", link, yield, BLOCK, 0);
    disk.describe(200e6);
    return disk;
  }

  /** The far disk is always idle. */
  private void report(int streams, double slowdown, double linkBusy) {
    now += HEARTBEAT.toNanos();
    observe(
        near,
        DiskLoad.of(
            Math.min(1, streams), streams, 0.005 * streams, 0, streams > 0 ? 150e6 : 0, slowdown),
        linkBusy);
    observe(far, DiskLoad.of(0, 0, 0, 0, 0, 1), 0);
  }

  private void observe(DiskQueue disk, DiskLoad load, double linkBusy) {
    Measurements measurements = new Measurements();
    measurements.add(
        "node", new NodeLoad(NODE, List.of(Optional.of(load)), linkBusy), HEARTBEAT, now);
    assertThat(disk.observe(measurements.freshReportOf("node", now))).isTrue();
  }

  private String firstFor(int distanceOfNear, long bytes) {
    ReadRequest request = new ReadRequest(null);
    request.describe(new BlockSizes(1, BLOCK, bytes));
    ReadOrder<String> order = new ReadOrder<>(request, BLOCK, now);
    order.add("near", distanceOfNear, near);
    order.add("far", FAR, far);
    String[] ordered = new String[2];
    order.finish(ordered);
    return ordered[0];
  }

  private void sortNearAlone(BlockSizes sizes, int sorts) {
    ReadRequest request = new ReadRequest("a call");
    request.describe(sizes);
    for (int i = 0; i < sorts; i++) {
      ReadOrder<String> order = new ReadOrder<>(request, BLOCK, now);
      order.add("near", FAR, near);
      order.finish(new String[1]);
    }
  }
}
