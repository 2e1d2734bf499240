package io.hdfsentropy.cli.disks.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.support.host.BlockDevices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Groups directories by a made-up sysfs. */
@EnabledOnOs(OS.LINUX)
class DataDeviceTest {
  /** Only its device number is looked at. */
  private static final Path OTHER_FILE_SYSTEM = Path.of("/proc");

  @TempDir Path sys;
  @TempDir Path data;

  @Test
  void twoPartitionsOfADiskAreOneDevice() throws Exception {
    mount(data, partition("sda", 1));
    mount(OTHER_FILE_SYSTEM, partition("sda", 2));

    assertThat(group(data, OTHER_FILE_SYSTEM))
        .singleElement()
        .satisfies(device -> assertThat(device.disks).containsExactly("sda"));
  }

  @Test
  void twoDisksAreTwoDevices() throws Exception {
    mount(data, partition("sda", 1));
    mount(OTHER_FILE_SYSTEM, partition("sdb", 1));

    assertThat(group(data, OTHER_FILE_SYSTEM)).hasSize(2);
  }

  @Test
  void anArrayStandsForTheDisksThatItSpans() throws Exception {
    Path members = Files.createDirectories(sys.resolve("devices/md0/slaves"));
    Files.createSymbolicLink(members.resolve("sda1"), partition("sda", 1));
    Files.createSymbolicLink(members.resolve("sdb1"), partition("sdb", 1));
    mount(data, members.getParent());
    mount(OTHER_FILE_SYSTEM, partition("sdb", 2));

    List<DataDevice> devices = group(OTHER_FILE_SYSTEM, data);

    assertThat(devices).extracting(DataDevice::measuredDirectory).containsExactly(data);
    assertThat(devices.get(0).disks).containsExactly("sda", "sdb");
  }

  @Test
  void fileSystemsStandInWhereSysfsDoesNotTell() throws Exception {
    assertThat(group(data, sys, OTHER_FILE_SYSTEM)).hasSize(2);
  }

  @Test
  void unpacksLargeDeviceNumbers() {
    assertThat(BlockDevices.majorAndMinor(0x11032c)).isEqualTo("259:300");
  }

  private Path partition(String disk, int number) throws IOException {
    Path partition = Files.createDirectories(sys.resolve("devices/" + disk + "/" + disk + number));
    Files.createFile(partition.resolve("partition"));
    return partition;
  }

  private void mount(Path directory, Path device) throws IOException {
    String number = BlockDevices.majorAndMinor(BlockDevices.deviceNumber(directory));
    Files.createSymbolicLink(
        Files.createDirectories(sys.resolve("dev/block")).resolve(number), device);
  }

  private List<DataDevice> group(Path... paths) throws IOException {
    List<DataDirectory> directories = new ArrayList<>();
    for (Path path : paths) {
      directories.add(DataDirectory.parse(path.toString()).orElseThrow());
    }
    return DataDevice.group(directories, new BlockDevices(sys));
  }
}
