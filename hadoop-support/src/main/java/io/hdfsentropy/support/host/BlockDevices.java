package io.hdfsentropy.support.host;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;

/** Finds the physical disks under a directory, through partitions, LVM and software RAID. */
public final class BlockDevices {
  private final Path sys;

  /** The path is where Linux's sysfs is mounted. */
  public BlockDevices(Path sys) {
    this.sys = sys;
  }

  /** Returns the disks' names, such as "sda"; empty if the system does not tell. */
  public ImmutableSet<String> disksUnder(Path directory) throws IOException {
    if (!Files.isDirectory(sys)) {
      return ImmutableSet.of();
    }
    Path device = sys.resolve("dev/block").resolve(majorAndMinor(deviceNumber(directory)));
    if (!Files.exists(device)) {
      // Btrfs has device numbers of its own, but its mount names the real device.
      Path source = Paths.get(Files.getFileStore(directory).name());
      if (source.startsWith("/dev") && Files.exists(source)) {
        device = sys.resolve("class/block").resolve(source.toRealPath().getFileName());
      }
    }
    return Files.exists(device) ? disksOf(device) : ImmutableSet.of();
  }

  /** Returns the device number, which all directories of one file system share. */
  public static long deviceNumber(Path directory) throws IOException {
    return (Long) Files.getAttribute(directory, "unix:dev");
  }

  /** Unpacks a device number as glibc's major() and minor() do. */
  public static String majorAndMinor(long device) {
    long major = ((device >>> 8) & 0xfff) | ((device >>> 32) & 0xfffff000L);
    long minor = (device & 0xff) | ((device >>> 12) & 0xffffff00L);
    return major + ":" + minor;
  }

  private static ImmutableSet<String> disksOf(Path link) throws IOException {
    Path device = link.toRealPath();
    if (Files.exists(device.resolve("partition"))) {
      return disksOf(device.resolve(".."));
    }
    ImmutableSortedSet.Builder<String> disks = ImmutableSortedSet.naturalOrder();
    Path members = device.resolve("slaves");
    if (!Files.isDirectory(members) || MoreFiles.listFiles(members).isEmpty()) {
      return ImmutableSet.of(String.valueOf(device.getFileName()));
    }
    for (Path member : MoreFiles.listFiles(members)) {
      disks.addAll(disksOf(member));
    }
    return disks.build();
  }
}
