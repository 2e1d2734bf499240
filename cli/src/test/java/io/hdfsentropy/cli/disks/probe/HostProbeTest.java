package io.hdfsentropy.cli.disks.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.support.disks.DisksWriter;
import io.hdfsentropy.support.disks.MeasuredRow;
import io.hdfsentropy.support.host.BlockDevices;
import io.hdfsentropy.testbed.FakeProgram;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class HostProbeTest {
  @TempDir Path sys;
  @TempDir Path data;
  @TempDir Path bin;

  @Test
  void datesTheHoursThatSmartctlGivesForTheDirectorysDisk() throws Exception {
    String number = BlockDevices.majorAndMinor(BlockDevices.deviceNumber(data));
    Files.createSymbolicLink(
        Files.createDirectories(sys.resolve("dev/block")).resolve(number),
        Files.createDirectories(sys.resolve("devices/sdq")));
    String smartctl =
        FakeProgram.write(bin, "case \"$*\" in */dev/sdq) echo 'Power On Hours: 1,234';; esac");
    Consumer<String> notes = note -> {};
    HostProbe probe =
        new HostProbe(
            new ReadRateMeter(Duration.ofSeconds(20), 1 << 20, notes),
            smartctl,
            new BlockDevices(sys),
            notes);

    List<MeasuredRow> rows =
        probe.measure("dn1", List.of(data.toString()), LocalDate.of(2026, 3, 24));

    assertThat(DisksWriter.write(rows)).matches("host,.*,as_of\ndn1,[\\d.]+,1234,2026-03-24\n");
  }
}
