package io.hdfsentropy.datanode.health;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hdfsentropy.core.health.SmartReading;
import io.hdfsentropy.support.settings.Settings;
import io.hdfsentropy.testbed.Checkout;
import io.hdfsentropy.testbed.FakeProgram;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmartFilesTest {
  @TempDir Path folder;

  @Test
  void ataCountersAreReadWithoutTheVendorsOtherFigures() throws IOException {
    SmartReading reading =
        read("""
        "serial_number": " ZA1 ", "smart_status": {"passed": true},
        "ata_smart_attributes": {"table": [
          {"id": 1, "name": "Raw_Read_Error_Rate", "raw": {"value": 180000, "string": "180000"}},
          {"id": 5, "name": "Reallocated_Sector_Ct", "raw": {"value": 327688, "string": "8 (0 5)"}},
          {"id": 187, "name": "Reported_Uncorrect", "raw": {"value": 2, "string": "2"}},
          {"id": 188, "name": "Command_Timeout", "raw": {"value": 65539, "string": "0 1 3"}},
          {"id": 197, "name": "Current_Pending_ECC_Cnt", "raw": {"value": 1, "string": "1"}},
          {"id": 198, "name": "Read_Sectors_Tot_Ct", "raw": {"value": 9000, "string": "9000"}}]}
        """)
            .orElseThrow();

    assertThat(reading)
        .isEqualTo(
            SmartReading.of(
                "ZA1",
                false,
                Map.of(
                    "reallocated sectors",
                    8L,
                    "uncorrectable errors",
                    2L,
                    "command timeouts",
                    3L)));
  }

  @Test
  void sasCountersLeaveCorrectedErrorsOut() throws IOException {
    assertThat(
            read("""
            "scsi_grown_defect_list": "4",
            "scsi_error_counter_log": {"read": {"total_errors_corrected": 900, "total_uncorrected_errors": 1}}
            """)
                .orElseThrow()
                .counters())
        .isEqualTo(Map.of("grown defects", 4L, "uncorrected read errors", 1L));
  }

  @ParameterizedTest
  @CsvSource({"2, false", "4, true", "6, true"})
  void nvmeDriveThatIsOnlyWarmHasNotFailed(int warning, boolean hasFailed) throws IOException {
    assertThat(
            read(
                """
                "smart_status": {"passed": false, "nvme": {"value": %d}},
                "nvme_smart_health_information_log": {"media_errors": 5}
                """
                    .formatted(warning)))
        .hasValue(SmartReading.of("", hasFailed, Map.of("media errors", 5L)));
  }

  @Test
  void sleepingDriveAndMissingFileSayNothing() throws IOException {
    assertThat(new SmartFiles(folder, Instant.now()).readIfNew("sda")).isEmpty();
    assertThat(read("\"device\": {\"name\": \"/dev/sda\"}")).isEmpty();
  }

  @Test
  void fileFromBeforeTheDiskWasWatchedMayBeOfItsPredecessor() throws IOException {
    assertThat(read("\"smart_status\": {\"passed\": false}")).isPresent();

    assertThat(new SmartFiles(folder, Instant.now().plusSeconds(60)).readIfNew("sda")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "'{\"smartctl\": {', cut short",
    "'', not the output",
    "'{\"fio version\": 3}', not the output"
  })
  void badFileIsReportedOnce(String text, String problem) throws IOException {
    Files.writeString(folder.resolve("sda.json"), text);
    SmartFiles files = new SmartFiles(folder, Instant.EPOCH);

    assertThatThrownBy(() -> files.readIfNew("sda")).hasMessageContainingAll("sda.json", problem);
    assertThat(files.readIfNew("sda")).isEmpty();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void shippedScriptSavesWhatIsReadAlsoWhenSmartctlExitsWithFaults(@TempDir Path programs)
      throws Exception {
    Files.move(
        Path.of(FakeProgram.write(programs, "printf 'loop0 loop\\nsda disk\\nsdb disk\\n'")),
        programs.resolve("lsblk"));
    Files.move(
        Path.of(
            FakeProgram.write(
                programs,
                """
                case "$*" in
                  *--version) ;;
                  */dev/sdb) exit 2 ;;
                  *) echo '{"smartctl": {}, "scsi_grown_defect_list": 3}'; exit 64 ;;
                esac\
                """)),
        programs.resolve("smartctl"));
    ProcessBuilder script =
        new ProcessBuilder(Checkout.file("bin/hdfs-entropy-smart").toString(), folder.toString());
    script.environment().merge("PATH", programs.toString(), (usual, own) -> own + ":" + usual);

    assertThat(script.start().waitFor()).isZero();

    assertThat(folder.toFile().list()).containsExactly("sda.json");
    assertThat(new SmartFiles(folder, Instant.EPOCH).readIfNew("sda").orElseThrow().counters())
        .containsEntry("grown defects", 3L);
    assertThat(Checkout.file("conf/systemd/hdfs-entropy-smart.service"))
        .content()
        .contains("hdfs-entropy-smart " + Settings.SMART_DIR.defaultValue() + "\n");
  }

  private Optional<SmartReading> read(String fields) throws IOException {
    Files.writeString(
        folder.resolve("sda.json"), "{\"smartctl\": {\"exit_status\": 64}, " + fields + "}");
    return new SmartFiles(folder, Instant.EPOCH).readIfNew("sda");
  }
}
