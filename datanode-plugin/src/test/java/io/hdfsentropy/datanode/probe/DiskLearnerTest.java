package io.hdfsentropy.datanode.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hdfsentropy.testbed.LogCapture;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiskLearnerTest {
  private static final Duration TWO_MINUTES = Duration.ofMinutes(2);

  @TempDir Path directory;
  private final SimulatedDevice disk = new SimulatedDevice(200e6);

  @ParameterizedTest
  @CsvSource({"2e6, 0", "200e6, 0", "200e6, 1", "3000e6, 0"})
  void learnsTheRateFromABlockWithinTwoMinutesAndWritesOnlyItsState(double rate, double othersPart)
      throws Exception {
    addBlock(128 << 20);
    disk.bytesPerSecond = rate;
    disk.othersPart = othersPart;

    assertThat(run(newLearner(), TWO_MINUTES).bytesPerSecond())
        .hasValueCloseTo(rate, withinPercentage(1));
    assertThat(disk.opened).allMatch(file -> file.endsWith("blk_1"));
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder("current", StateFile.NAME);
  }

  @Test
  void diskWithOnlySmallBlocksIsMeasuredOnAScratchFileThatIsNotLeftBehind() throws Exception {
    addBlock(100_000);
    Files.writeString(directory.resolve(RateProbe.SCRATCH_FILE), "left by a power cut");
    disk.bytesPerSecond = 20e6;

    DiskLearner learner = run(newLearner(), Duration.ofHours(12));

    assertThat(learner.bytesPerSecond()).hasValueCloseTo(20e6, withinPercentage(1));
    assertThat(disk.opened).filteredOn(file -> file.endsWith(RateProbe.SCRATCH_FILE)).hasSize(5);
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder("current", StateFile.NAME);
  }

  @Test
  void takesLittleOfTheDiskAndTimesNothingWhileItIsBusy() throws Exception {
    addBlock(128 << 20);
    DiskLearner learner = run(newLearner(), TWO_MINUTES);

    disk.probedSeconds = 0;
    run(learner, Duration.ofHours(10));
    assertThat(disk.probedSeconds).isBetween(10.0, 0.001 * 36_000);

    disk.probedSeconds = 0;
    disk.othersPart = 0.5;
    run(learner, Duration.ofHours(10));
    assertThat(disk.probedSeconds).isLessThan(0.0002 * 36_000);
  }

  @Test
  void followsALastingChangeButNotAnHourOfTrouble() throws Exception {
    addBlock(128 << 20);
    DiskLearner learner = run(newLearner(), TWO_MINUTES);
    OptionalDouble first = learner.bytesPerSecond();

    disk.bytesPerSecond = 20e6;
    assertThat(run(learner, Duration.ofHours(1)).bytesPerSecond()).isEqualTo(first);
    assertThat(run(learner, Duration.ofHours(1)).bytesPerSecond())
        .hasValueCloseTo(20e6, withinPercentage(1));
  }

  @Test
  void diskThatIsDistrustedKeepsItsRate() throws Exception {
    addBlock(128 << 20);
    DiskLearner learner = run(newLearner(), TWO_MINUTES);
    OptionalDouble first = learner.bytesPerSecond();
    disk.bytesPerSecond = 20e6;

    for (int minute = 0; minute < 300; minute++) {
      disk.pause(learner.pause());
      learner.runRound(/* stalled= */ false, /* distrusted= */ true);
    }

    assertThat(learner.bytesPerSecond()).isEqualTo(first);
  }

  @Test
  void failingReadsLowerTheReliabilityAndARestartRemembersIt() throws Exception {
    addBlock(128 << 20);
    DiskLearner learner = run(newLearner(), TWO_MINUTES);
    disk.fails = true;
    try (LogCapture log = new LogCapture()) {
      run(learner, Duration.ofHours(1));
      assertThat(log.linesWith("Input/output error")).hasSize(1);
    }

    assertThat(learner.reliability()).isBetween(0.8, 0.9);
    assertThat(newLearner().reliability()).isEqualTo(learner.reliability());
    assertThat(newLearner().bytesPerSecond()).isPresent().isEqualTo(learner.bytesPerSecond());
  }

  @Test
  void stalledDiskIsNotReadAndLosesReliability() throws Exception {
    addBlock(128 << 20);
    DiskLearner learner = run(newLearner(), TWO_MINUTES);
    disk.opened.clear();

    for (int minute = 0; minute < 30; minute++) {
      learner.runRound(/* stalled= */ true, /* distrusted= */ false);
    }

    assertThat(disk.opened).isEmpty();
    assertThat(learner.reliability()).isLessThan(0.96);
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 12"})
  void readsThatACacheOrOneDiskOfManyAnswersGiveNoRate(boolean isCached, int disks)
      throws Exception {
    addBlock(128 << 20);
    disk.isCached = isCached;
    disk.concatenatedDisks = disks;

    DiskLearner learner = run(newLearner(), Duration.ofHours(1));

    assertThat(learner.bytesPerSecond()).isEmpty();
    assertThat(learner.hasGivenUp()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "version": 1   | "version": 2     | not of version 1
          DS-1           | DS-2             | another storage
          2e8            | 2e18             | out of range
          [2e8]          | ["fast"]         | out of range
          }              | ,                | cannot be used
          """)
  void stateOfVersionOneIsReadAndAnyOtherIsMeasuredAnew(String good, String bad, String cause)
      throws Exception {
    String state =
        "{\"version\": 1, \"storageId\": \"DS-1\", \"bytesPerSecond\": 2e8, \"firm\": true,"
            + " \"reliability\": 1, \"faultShare\": 0, \"samples\": [2e8]}";
    Files.writeString(directory.resolve(StateFile.NAME), state);
    assertThat(newLearner().bytesPerSecond()).hasValue(2e8);

    Files.writeString(directory.resolve(StateFile.NAME), state.replace(good, bad));
    try (LogCapture log = new LogCapture()) {
      assertThat(newLearner().bytesPerSecond()).isEmpty();
      assertThat(log.linesWith(cause)).hasSize(1);
    }
  }

  private DiskLearner newLearner() {
    return new DiskLearner(directory, "DS-1", disk);
  }

  private DiskLearner run(DiskLearner learner, Duration time) throws InterruptedException {
    for (long end = disk.nanoTime() + time.toNanos();
        disk.nanoTime() + learner.pause().toNanos() < end; ) {
      disk.pause(learner.pause());
      learner.runRound(/* stalled= */ false, /* distrusted= */ false);
    }
    return learner;
  }

  private void addBlock(long bytes) throws IOException {
    Path folder =
        Files.createDirectories(
            directory.resolve("current/BP-1/current/finalized/subdir0/subdir7"));
    for (String name : List.of("blk_1", "blk_1_1001.meta")) {
      try (RandomAccessFile sparse = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
        sparse.setLength(bytes);
      }
    }
  }
}
