package io.hdfsentropy.datanode.kernel;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.gauges.DiskCounters;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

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
      Path file = sys.resolve("class/block").resolve(disk).resolve("stat");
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
        sums[READ_SECTORS] * SECTOR_BYTES,
        sums[WRITTEN_SECTORS] * SECTOR_BYTES,
        sums[BUSY_MILLIS] / 1000.0 / disks.size(),
        (sums[READ_MILLIS] + sums[WRITE_MILLIS]) / 1000.0,
        sums[IN_FLIGHT]);
  }
}
