package io.hdfsentropy.core.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlowDiskDetectorTest {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final Duration MINUTES = Duration.ofMinutes(5);

  private final ModelCluster cluster = new ModelCluster(5, 6, /* seed= */ 1);
  private final ModelCluster.ModelDisk disk = cluster.disks.get(0);

  @ParameterizedTest
  @CsvSource({
    "SCANS, 10, 30",
    "INGEST, 10, 30",
    "ONE_STREAM, 10, 90",
    "RANDOM_READS, 10, 90",
    "IDLE, 10, 90",
    "IDLE, 3, 180",
    "ONE_STREAM, 3, 180"
  })
  void diskWithAFractionOfItsRateIsReportedAlone(
      ModelCluster.Load load, int factor, double seconds) {
    give(load);
    disk.rate /= factor;

    assertThat(cluster.secondsUntil(disk::isSlow, HOUR)).isLessThanOrEqualTo(seconds);
    assertThat(disk.detector.reasonOf(disk.id).orElseThrow())
        .matches("its .* took [\\d.]+ times as long as on the node's other disks");
    cluster.runFor(HOUR);
    assertThat(cluster.reports()).isEqualTo(1);
  }

  @Test
  void flashAtATenthIsReportedThoughItStillBeatsAnyHardDisk() {
    cluster.disks.forEach(ModelCluster.ModelDisk::beFlash);
    give(ModelCluster.Load.SCANS);
    disk.rate /= 10;

    assertThat(cluster.secondsUntil(disk::isSlow, HOUR)).isLessThanOrEqualTo(30);
  }

  @Property(tries = 10, seed = "1")
  void healthyDisksOfAnyGenerationUnderAnyLoadsAreNeverReportedAndSeldomTested(@ForAll long seed) {
    ModelCluster mixed = new ModelCluster(5, 6, seed);
    for (ModelCluster.ModelDisk each : mixed.disks) {
      each.measuredRate = each.rate = mixed.random.nextDouble(100e6, 280e6);
      each.model = each.id;
      each.seekSeconds = mixed.random.nextDouble(0.005, 0.013);
    }
    mixed.nodes.get(0).subList(0, 2).forEach(ModelCluster.ModelDisk::beFlash);

    List<ModelCluster.Load> loads = List.of(ModelCluster.Load.values());
    for (int change = 0; change < 12; change++) {
      mixed.disks.forEach(each -> each.load = loads.get(mixed.random.nextInt(loads.size())));
      mixed.runFor(MINUTES);
    }

    assertThat(mixed.reports()).isZero();
    assertThat(mixed.disks).allMatch(each -> each.tests >= 55 && each.tests <= 120);
  }

  @Test
  void flashIsNotSlowForACoarseClockForItsFlushesOrForFasterNeighbours() {
    cluster.disks.forEach(ModelCluster.ModelDisk::beFlash);
    disk.load = ModelCluster.Load.FEW_READS;
    disk.tickSeconds = 0.004;
    cluster.disks.get(1).load = ModelCluster.Load.LOG;
    cluster.disks.get(2).load = ModelCluster.Load.LOG;
    cluster.disks.get(2).writeSeconds = 0.005;
    cluster.disks.get(3).model = "SATA";
    cluster.disks.get(3).measuredRate = cluster.disks.get(3).rate = 530e6;

    cluster.runFor(HOUR);

    assertThat(cluster.reports()).isZero();
  }

  @Test
  void diskThatSeeksSlowlyIsNotClearedByItsGoodRate() {
    give(ModelCluster.Load.RANDOM_READS);
    disk.seekSeconds = 0.06;

    assertThat(cluster.secondsUntil(disk::isSlow, MINUTES)).isFinite();
    assertThat(cluster.secondsUntil(() -> !disk.isSlow(), HOUR)).isInfinite();
  }

  @Test
  void onlySsdAmongHardDisksIsBusyAndNotSick() {
    disk.beFlash();
    disk.type = "SSD";
    disk.writeCost = 30;
    disk.load = ModelCluster.Load.INGEST;

    cluster.runFor(HOUR);

    assertThat(cluster.reports()).isZero();
  }

  @Test
  void shunnedDiskStaysSlowUntilItIsWellAndReturnsLaterAfterEachRelapse() {
    List<Double> secondsToReturn = new ArrayList<>();
    for (int illness = 1; illness <= 3; illness++) {
      disk.rate = 20e6;
      cluster.runFor(HOUR);
      assertThat(disk.isSlow()).isTrue();
      assertThat(disk.detector.distrusts(disk.id)).isTrue();
      assertThat(disk.reports).isEqualTo(illness);

      disk.rate = 200e6;
      secondsToReturn.add(cluster.secondsUntil(() -> !disk.isSlow(), HOUR));
    }

    // After an hour's illness, the next test may be three minutes away.
    assertThat(secondsToReturn.get(0)).isBetween(60.0, 300.0);
    assertThat(secondsToReturn.get(1)).isBetween(240.0, 540.0);
    assertThat(secondsToReturn.get(2)).isBetween(960.0, 1400.0);
  }

  @Test
  void diskThatIsSlowOnlyAtFlushesIsFoundByThemAndGoodReadsDoNotClearIt() {
    give(ModelCluster.Load.LOG);
    disk.writeSeconds = 0.1;

    assertThat(cluster.secondsUntil(disk::isSlow, HOUR)).isLessThanOrEqualTo(30);
    assertThat(disk.detector.reasonOf(disk.id).orElseThrow()).contains("small writes");
    assertThat(cluster.secondsUntil(() -> !disk.isSlow(), HOUR)).isInfinite();

    disk.writeSeconds = 0;
    assertThat(cluster.secondsUntil(() -> !disk.isSlow(), HOUR)).isFinite();
  }

  @Test
  void nodeWhoseDisksAreAllSlowIsComparedWithOtherNodes() {
    give(ModelCluster.Load.SCANS);
    cluster.nodes.get(0).forEach(each -> each.rate /= 10);

    cluster.runFor(MINUTES);

    assertThat(cluster.disks)
        .filteredOn(ModelCluster.ModelDisk::isSlow)
        .isEqualTo(cluster.nodes.get(0));
    assertThat(disk.detector.reasonOf(disk.id).orElseThrow()).endsWith("the disks of other nodes");
  }

  @ParameterizedTest
  @CsvSource({"true, 6", "false, 6", "true, 1", "false, 1"})
  void clusterThatIsSlowAsAWholeIsLeftAlone(boolean isBusy, int disksEach) {
    ModelCluster all = new ModelCluster(5, disksEach, /* seed= */ 2);
    all.disks.forEach(
        each -> each.load = isBusy ? ModelCluster.Load.SCANS : ModelCluster.Load.IDLE);
    all.runFor(MINUTES);
    all.disks.forEach(each -> each.rate /= 10);

    all.runFor(HOUR);

    assertThat(all.reports()).isZero();
    assertThat(all.disks).allMatch(each -> each.tests < 120);
  }

  @Test
  void diskThatHangsIsReportedButNotOneThatRetriesASector() {
    give(ModelCluster.Load.SCANS);
    disk.hangs = true;
    cluster.runFor(SlowDiskDetector.ROUND.multipliedBy(2));
    disk.hangs = false;
    cluster.runFor(MINUTES);
    assertThat(cluster.reports()).isZero();

    disk.hangs = true;

    assertThat(cluster.secondsUntil(disk::isSlow, HOUR)).isLessThanOrEqualTo(30);
    assertThat(disk.detector.reasonOf(disk.id).orElseThrow()).contains("all but stopped");
  }

  @Test
  void diskThatWasSickWhenItWasMeasuredIsHeldToItsPeersRate() {
    disk.measuredRate = disk.rate = 20e6;

    assertThat(cluster.secondsUntil(disk::isSlow, MINUTES)).isFinite();
  }

  private void give(ModelCluster.Load load) {
    cluster.disks.forEach(each -> each.load = load);
    cluster.runFor(MINUTES);
  }
}
