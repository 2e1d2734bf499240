package io.hdfsentropy.datanode.kernel;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.gauges.DiskCounters;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the counters of physical disks from sysfs. That works even while a disk hangs. */
public final class DiskStats {
  private static final int SECTOR_BYTES = 512;

  // Positions in a stat file, as the kernel's Documentation/block/stat has them.
  private static final int READS = 0;
  private static final int READ_SECTORS = 2;
  private static final int READ_MILLIS = 3;
  private static final int WRITES = 4;
  private static final int WRITTEN_SECTORS = 6;
  private static final int WRITE_MILLIS = 7;
  private static final int IN_FLIGHT = 8;
  private static final int BUSY_MILLIS = 9;

  // Older kernels lack these two.
  private static final int DISCARDS = 11;
  private static final int FLUSHES = 15;

  private final Path sys;

  /** The path is where Linux's sysfs is mounted. */
  public DiskStats(Path sys) {
    this.sys = sys;
  }

  /** The disks are named like "sda", and there must be at least one. */
  public DiskCounters read(Set<String> disks) throws IOException {
    long[] sums = new long[FLUSHES + 1];
    for (String disk : disks) {
      Path file = folderOf(disk).resolve("stat");
      List<String> fields =
          Splitter.on(CharMatcher.whitespace()).omitEmptyStrings().splitToList(SysFiles.read(file));
      for (int i = 0; i < sums.length && (i <= BUSY_MILLIS || i < fields.size()); i++) {
        Long value = i < fields.size() ? Longs.tryParse(fields.get(i)) : null;
        if (value == null || value < 0) {
          throw new IOException(file + " is not a block device's statistics");
        }
        sums[i] += value;
      }
    }
    return DiskCounters.of(
        sums[READS] + sums[WRITES] + sums[DISCARDS] + sums[FLUSHES],
        sums[READS],
        sums[READ_SECTORS] * SECTOR_BYTES,
        sums[WRITTEN_SECTORS] * SECTOR_BYTES,
        sums[BUSY_MILLIS] / 1000.0 / disks.size(),
        (sums[READ_MILLIS] + sums[WRITE_MILLIS]) / 1000.0,
        sums[IN_FLIGHT]);
  }

  /** Whether any of the disks spins. One that does not say is taken to. */
  public boolean isRotational(Set<String> disks) {
    return disks.stream()
        .anyMatch(
            disk -> SysFiles.number(folderOf(disk).resolve("queue/rotational")).orElse(1L) != 0);
  }

  /**
   * The disks' models and sizes. A controller gives all its volumes one model, whatever is in them.
   */
  public String modelOf(Set<String> disks) {
    return disks.stream()
        .map(
            disk ->
                SysFiles.text(folderOf(disk).resolve("device/model"))
                    + " "
                    + SysFiles.text(folderOf(disk).resolve("size")))
        .sorted()
        .collect(Collectors.joining(", "));
  }

  /** The kernel splits a longer read into requests of this size or less. */
  public long maxRequestBytes(Set<String> disks) {
    return disks.stream()
        .mapToLong(
            disk ->
                SysFiles.number(folderOf(disk).resolve("queue/max_sectors_kb"))
                    .filter(size -> size > 0)
                    .map(size -> size << 10)
                    .orElse(Long.MAX_VALUE))
        .max()
        .orElse(Long.MAX_VALUE);
  }

  private Path folderOf(String disk) {
    return sys.resolve("class/block").resolve(disk);
  }
}
