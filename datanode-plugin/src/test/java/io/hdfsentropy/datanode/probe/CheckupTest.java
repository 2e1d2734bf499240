package io.hdfsentropy.datanode.probe;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import io.hdfsentropy.core.health.DiskTest;
import io.hdfsentropy.core.health.LoadKind;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.datanode.health.Checkup;
import io.hdfsentropy.datanode.health.SmartFiles;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckupTest {
  private static final String HEALTH_FILE = "hdfs-entropy-health.json";
  private static final MeasuredDisk FIGURES =
      MeasuredDisk.of("DS-1", "/1", Set.of("sda"), 200e6, 1);
  private static final DiskTest ROUTINE = DiskTest.of(true, LoadKind.TEST_READS);

  @TempDir Path directory;
  @TempDir Path smart;
  private final SimulatedDevice disk = new SimulatedDevice(200e6);

  @Test
  void routineTestTakesLittleOfTheDiskAndWritesNothing() throws Exception {
    addReplica("finalized/subdir0/subdir0/blk_1", 128 << 20);
    Checkup checkup = start();

    run(checkup, ROUTINE);

    assertThat(checkup.takeResults()).hasSize(1);
    assertThat(checkup.takeResults()).isEmpty();
    assertThat(disk.probedSeconds).as("of a minute").isBetween(0.1, 0.002 * 60);
    assertThat(directory.toFile().list()).containsExactly("current");
  }

  @Test
  void emptiedDiskCanStillProveItselfOnAScratchFileThatIsNotLeftBehind() throws Exception {
    Checkup checkup = start();
    run(checkup, ROUTINE);
    assertThat(checkup.takeResults()).isEmpty();

    run(checkup, DiskTest.of(false, LoadKind.TEST_READS));

    assertThat(checkup.takeResults()).hasSize(1);
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void diskThatWasSlowAtReadsHasItsSeeksTimedTooButNothingIsWrittenToOneThatIsLeaving()
      throws Exception {
    Checkup checkup = start();
    DiskTest test = DiskTest.of(false, LoadKind.READS);
    run(checkup, test);
    assertThat(checkup.takeResults()).hasSize(2);
    disk.opened.clear();

    checkup.carryOut(
        new Checkup.Order(
            FIGURES.withHealth(DiskHealth.of(DiskHealth.Condition.SLOW, "why", true)),
            Optional.of(test),
            Instant.EPOCH));

    assertThat(disk.opened).isEmpty();
  }

  @Test
  void readThatTheDiskDidNotServeGivesNoResult() throws Exception {
    addReplica("finalized/subdir0/subdir0/blk_1", 128 << 20);
    disk.isCached = true;
    Checkup checkup = start();

    run(checkup, ROUTINE);

    assertThat(checkup.takeResults()).isEmpty();
  }

  @Test
  void readErrorsAreFollowedUpAndTheVerdictOutlivesARestartUntilTheDiskIsResumed()
      throws Exception {
    addReplica("finalized/subdir0/subdir0/blk_1", 128 << 20);
    disk.fails = true;
    Checkup checkup = start();

    run(checkup, ROUTINE);
    assertThat(checkup.failure()).isEmpty();
    run(checkup, null);
    assertThat(checkup.failure().orElseThrow()).contains("I/O error");

    Checkup restarted = start();
    assertThat(restarted.failure()).isEqualTo(checkup.failure());
    restarted.carryOut(new Checkup.Order(FIGURES, Optional.empty(), Instant.now()));
    assertThat(restarted.failure()).isEmpty();
    assertThat(start().failure()).isEmpty();
  }

  @Test
  void countersThatGrewWhileTheDataNodeWasDownAreNoticed() throws Exception {
    saveSmart(4);
    Checkup checkup = start();
    run(checkup, null);
    assertThat(checkup.failure()).isEmpty();

    saveSmart(6);
    Checkup restarted = start();
    run(restarted, null);

    assertThat(restarted.failure().orElseThrow())
        .endsWith("grown defects on sda has grown from 4 to 6");
  }

  @ParameterizedTest
  @CsvSource({
    "DS-1, DS-1, true",
    "DS-1, DS-2, false",
    "': 1,', ': 2,', false",
    "2026, soon, false",
    "': 4', ': \"4\"', false",
    "'}', '', false"
  })
  void healthFileOfVersion1IsUsedUnlessItIsDamagedNewerOrAnothers(
      String part, String replacement, boolean isUsed) throws Exception {
    Files.writeString(
        directory.resolve(HEALTH_FILE),
        """
        {"version": 1, "storageId": "DS-1", "failing": "why", "time": "2026-01-01T00:00:00Z",
         "drives": {"sda": {"serialNumber": "", "counters": {"grown defects": 4}}}}
        """
            .replace(part, replacement));

    assertThat(start().failure().isPresent()).isEqualTo(isUsed);
  }

  @Test
  void openReplicasAreCountedOnceTheDiskIsLeaving() throws Exception {
    for (String file :
        List.of("rbw/blk_1", "rbw/blk_1_7.meta", "finalized/subdir0/subdir0/blk_2")) {
      addReplica(file, 1);
    }
    Checkup checkup = start();
    run(checkup, null);
    assertThat(checkup.openReplicas()).isEmpty();

    checkup.carryOut(
        new Checkup.Order(
            FIGURES.withHealth(DiskHealth.of(DiskHealth.Condition.HEALTHY, "", true)),
            Optional.empty(),
            Instant.EPOCH));

    assertThat(checkup.openReplicas()).hasValue(1);
  }

  private Checkup start() {
    return new Checkup(directory, "DS-1", disk, new SmartFiles(smart, Instant.EPOCH));
  }

  private static void run(Checkup checkup, DiskTest test) throws InterruptedException {
    checkup.carryOut(new Checkup.Order(FIGURES, Optional.ofNullable(test), Instant.EPOCH));
  }

  private void saveSmart(int defects) throws IOException {
    Files.writeString(
        smart.resolve("sda.json"),
        "{\"smartctl\": {}, \"scsi_grown_defect_list\": " + defects + "}");
  }

  private void addReplica(String path, long bytes) throws IOException {
    Path file = directory.resolve("current/BP-1/current").resolve(path);
    MoreFiles.createParentDirectories(file);
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(bytes);
    }
  }
}
