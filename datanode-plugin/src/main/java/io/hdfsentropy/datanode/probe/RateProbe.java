package io.hdfsentropy.datanode.probe;

import io.hdfsentropy.core.gauges.DiskCounters;
import io.hdfsentropy.core.gauges.LastingRate;
import io.hdfsentropy.core.gauges.RateSample;
import io.hdfsentropy.support.host.RandomFile;
import io.hdfsentropy.support.host.UncachedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Times direct reads of one disk. Not thread-safe. */
final class RateProbe {
  static final String SCRATCH_FILE = ".hdfs-entropy-scratch";

  /** This read is not timed. It takes the head to the file, and wakes a disk that sleeps. */
  private static final long LEAD_IN_BYTES = 256 << 10;

  private static final long FIRST_READ_BYTES = 1 << 20;
  private static final double READ_SECONDS = 0.25;

  /** Beside other streams the read must be long, so that their seeks count for little. */
  private static final double CONTENDED_READ_SECONDS = 1;

  /** A shorter read times the system call and the drive's buffer more than the disk. */
  private static final double LEAST_SECONDS = 0.005;

  /**
   * A mirror reads from half of its disks, and a linear volume from one, which says little of the
   * rest.
   */
  private static final double LEAST_PART_OF_AN_ARRAY = 0.4;

  private static final Duration LOOK_TIME = Duration.ofMillis(500);

  private static final long LEAST_SCRATCH_BYTES = 8 << 20;
  private static final long MAX_SCRATCH_BYTES = 512 << 20;
  private static final Duration SCRATCH_TIME = Duration.ofSeconds(4);

  /** Samples begin with the oldest stretch, since the newest may still be in the drive's cache. */
  private static final int SCRATCH_STRETCHES = 2 * LastingRate.FIRST_SAMPLES;

  private final Path directory;
  private final Device device;
  private double expectedBytesPerSecond = FIRST_READ_BYTES / READ_SECONDS;

  RateProbe(Path directory, Device device) {
    this.directory = directory;
    this.device = device;
  }

  /** Watches the counters for a moment, and returns the part of it in which the disk was busy. */
  double lookAtLoad() throws IOException, InterruptedException {
    DiskCounters before = device.counters();
    long start = device.nanoTime();
    device.pause(LOOK_TIME);
    double seconds = (device.nanoTime() - start) / 1e9;
    return device
        .counters()
        .since(before)
        .filter(change -> change.requests() > 0 || change.inFlight() == 0)
        .map(change -> Math.min(1, change.busySeconds() / seconds))
        .orElse(1.0);
  }

  /** Times a read of a block. Empty if no block is long enough, or the reading is not credible. */
  Optional<RateSample> sampleABlock(double busy) throws IOException, InterruptedException {
    Optional<Path> block = BlockFiles.pick(directory, 2 * (LEAD_IN_BYTES + readBytes(busy)));
    try {
      return block.isPresent()
          ? sample(block.get(), 0, Files.size(block.get()), busy)
          : Optional.empty();
    } catch (IOException e) {
      return ignoreIfDeleted(block.get(), e);
    }
  }

  /**
   * Writes a file, times reads of it, and deletes it. Nothing is written to a disk that is nearly
   * full.
   */
  List<RateSample> sampleAScratchFile() throws IOException, InterruptedException {
    List<RateSample> samples = new ArrayList<>();
    long maxBytes = Math.min(MAX_SCRATCH_BYTES, directory.toFile().getUsableSpace() / 4);
    if (maxBytes < LEAST_SCRATCH_BYTES) {
      return samples;
    }
    removeScratchFile();
    Path file = Files.createFile(directory.resolve(SCRATCH_FILE));
    try {
      long stretch =
          aligned(
              RandomFile.fill(file, LEAST_SCRATCH_BYTES, maxBytes, SCRATCH_TIME)
                  / SCRATCH_STRETCHES);
      for (int i = 0; i < SCRATCH_STRETCHES && samples.size() < LastingRate.FIRST_SAMPLES; i++) {
        sample(file, i * stretch, (i + 1) * stretch, lookAtLoad()).ifPresent(samples::add);
      }
    } finally {
      removeScratchFile();
    }
    return samples;
  }

  void removeScratchFile() throws IOException {
    Files.deleteIfExists(directory.resolve(SCRATCH_FILE));
  }

  /** Reads the start of some block, and returns how long that took. Empty if there is no block. */
  Optional<Duration> readALittle() throws IOException, InterruptedException {
    Optional<Path> block = BlockFiles.pick(directory, 1);
    if (!block.isPresent()) {
      return Optional.empty();
    }
    long start = device.nanoTime();
    try (UncachedReader reader = device.open(block.get())) {
      reader.read(0, UncachedReader.ALIGNMENT);
      return Optional.of(Duration.ofNanos(device.nanoTime() - start));
    } catch (IOException e) {
      return ignoreIfDeleted(block.get(), e);
    }
  }

  /** Reads on, in stretches that suit the rate seen so far, until one has taken long enough. */
  private Optional<RateSample> sample(Path file, long start, long end, double busy)
      throws IOException, InterruptedException {
    Optional<RateSample> sample = Optional.empty();
    if (end - start < 2 * LEAD_IN_BYTES) {
      return sample;
    }
    try (UncachedReader reader = device.open(file)) {
      long position = start + reader.read(start, LEAD_IN_BYTES);
      double longestSeconds = LEAST_SECONDS;
      while (longestSeconds < READ_SECONDS / 2 && end - position >= LEAD_IN_BYTES) {
        long bytes = Math.min(readBytes(busy), aligned(end - position));
        DiskCounters before = device.counters();
        long startNanos = device.nanoTime();
        boolean isWhole = reader.read(position, bytes) == bytes;
        double seconds = Math.max(1, device.nanoTime() - startNanos) / 1e9;
        Optional<DiskCounters> during = device.counters().since(before);
        if (!isWhole
            || !during.isPresent()
            || (device.disks() > 1
                && during.get().busySeconds() < LEAST_PART_OF_AN_ARRAY * seconds)) {
          return Optional.empty();
        }
        if (seconds > longestSeconds) {
          longestSeconds = seconds;
          sample = RateSample.of(bytes, seconds, during.get(), busy);
        }
        expectedBytesPerSecond = Math.max(bytes, during.get().bytes()) / seconds;
        position += bytes;
      }
    }
    return sample;
  }

  private long readBytes(double busy) {
    double seconds = busy > RateSample.QUIET ? CONTENDED_READ_SECONDS : READ_SECONDS;
    return Math.max(LEAD_IN_BYTES, aligned((long) (seconds * expectedBytesPerSecond)));
  }

  static long aligned(long bytes) {
    return bytes - bytes % UncachedReader.ALIGNMENT;
  }

  /** The DataNode may delete a block at any time, which says nothing of the disk. */
  private static <T> Optional<T> ignoreIfDeleted(Path block, IOException failure)
      throws IOException {
    if (Files.notExists(block)) {
      return Optional.empty();
    }
    throw failure;
  }
}
