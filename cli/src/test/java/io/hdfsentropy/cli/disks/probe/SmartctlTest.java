package io.hdfsentropy.cli.disks.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.testbed.FakeProgram;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmartctlTest {
  private final List<String> notes = new ArrayList<>();

  @TempDir Path bin;

  @Test
  void averagesTheDisksThatTellAndNotesTheOthers() throws Exception {
    String script =
        """
        case "$*" in
          */dev/sda) echo 'Power On Hours: 100'; exit 64;;
          */dev/sdb) echo 'Smartctl open device: /dev/sdb failed: Permission denied'; exit 2;;
          */dev/sdc) echo 'Power On Hours: 900,000';;
          */dev/sdd) echo 'Power On Hours: 300';;
        esac
        """;

    assertThat(hours(script, Duration.ofMinutes(1))).hasValue(200);
    assertThat(notes)
        .satisfiesExactly(
            note -> assertThat(note).contains("/dev/sdb", "Permission denied"),
            note -> assertThat(note).contains("/dev/sdc", "implausible age"));
  }

  @Test
  void givesUpOnASmartctlThatHangs() throws Exception {
    assertThat(hours("exec tail -f \"$0\"", Duration.ofMillis(100))).isEmpty();
    assertThat(notes).singleElement().asString().contains("did not finish in time");
  }

  private OptionalDouble hours(String script, Duration limit) throws Exception {
    return new Smartctl(FakeProgram.write(bin, script), limit, notes::add)
        .meanHours(List.of("sda", "sdb", "sdc", "sdd"), LocalDate.of(2026, 3, 24));
  }
}
