package io.hdfsentropy.datanode.probe;

import com.google.common.primitives.Longs;
import io.hdfsentropy.core.gauges.DiskCounters;
import io.hdfsentropy.core.gauges.RateSample;
import io.hdfsentropy.core.health.DiskTest;
import io.hdfsentropy.core.health.LoadKind;
import io.hdfsentropy.support.host.UncachedReader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** Carries out the tests that tell whether one disk is well. Its calls may hang with the disk. */
public final class DiskTester {
  /** A healthy disk needs this long for a test's read. */
  private static final double READ_SECONDS = 0.1;

  /** The kernel counts a shorter read's time too coarsely. */
  private static final double LEAST_SECONDS = 0.015;

  private static final long MAX_BYTES = 64 << 20;
  private static final int SPOT_BYTES = UncachedReader.ALIGNMENT;

  /**
   * So many short reads look for errors. The last takes the head to where the timed read begins.
   */
  private static final int SPOTS = 4;

  private static final int TIMED_SPOTS = 16;
  private static final int SPOTS_AFTER_AN_ERROR = 32;
  private static final int SMALL_WRITES = 8;
  private static final int SMALL_WRITE_BYTES = 4 << 10;

  /** Hadoop too tells a disk's faults from other failures by these words of the C library. */
  private static final Pattern DISK_FAULT = Pattern.compile("Input/output error|No data available");

  private interface Reading {
    void run(UncachedReader reader, long fileBytes) throws IOException, InterruptedException;
  }

  private final Path directory;
  private final Path scratch;
  private final Device device;
  private final Runnable onReadError;

  public DiskTester(Path directory, Device device, Runnable onReadError) {
    this.directory = directory;
    this.scratch = directory.resolve(RateProbe.SCRATCH_FILE);
    this.device = device;
    this.onReadError = onReadError;
  }

  /** Returns no result for a part that has failed, or that the kernel's counters do not show. */
  public List<DiskTest.Result> run(DiskTest test, double bytesPerSecond)
      throws IOException, InterruptedException {
    long bytes = readBytes(READ_SECONDS * bytesPerSecond);
    long leastFileBytes = SPOT_BYTES + readBytes(LEAST_SECONDS * bytesPerSecond);
    boolean mayWrite = !test.isRoutine() && directory.toFile().getUsableSpace() / 4 > bytes;
    List<DiskTest.Result> results = new ArrayList<>();
    Optional<Path> file = BlockFiles.pick(directory, test.isRoutine() ? 1 : SPOT_BYTES + bytes);
    try {
      if (mayWrite && test.kind() == LoadKind.SMALL_WRITES) {
        write(SMALL_WRITES, SMALL_WRITE_BYTES)
            .ifPresent(during -> results.add(DiskTest.Result.of(test.kind(), during)));
      } else if (mayWrite && test.kind() == LoadKind.LARGE_WRITES) {
        write(1, bytes).ifPresent(during -> results.add(DiskTest.Result.of(test.kind(), during)));
      }
      // Any block that is long enough is better, since the drive's cache may hold a new file.
      if (mayWrite
          && !file.filter(block -> block.toFile().length() >= leastFileBytes).isPresent()) {
        file = write(1, SPOT_BYTES + bytes).map(during -> scratch);
      }
      if (file.isPresent()) {
        read(
            file.get(),
            (reader, size) ->
                timeReads(reader, size, test.kind(), size < leastFileBytes ? 0 : bytes, results));
      }
    } finally {
      if (mayWrite) {
        Files.deleteIfExists(scratch);
      }
    }
    return results;
  }

  /** Reads here and there in another block, to see whether an error was the only one. */
  public void lookForErrors() throws IOException, InterruptedException {
    Optional<Path> block = BlockFiles.pick(directory, 1);
    if (block.isPresent()) {
      read(block.get(), (reader, size) -> readSpots(reader, SPOTS_AFTER_AN_ERROR, size));
    }
  }

  private void read(Path file, Reading reading) throws IOException, InterruptedException {
    try (UncachedReader reader = device.open(file)) {
      reading.run(reader, Files.size(file));
    } catch (IOException e) {
      if (DISK_FAULT.matcher(String.valueOf(e.getMessage())).find()) {
        onReadError.run();
      } else if (!Files.notExists(file)) {
        throw e;
      }
    }
  }

  /** The long read is left out if it may have no bytes. */
  private void timeReads(
      UncachedReader reader,
      long fileBytes,
      LoadKind kind,
      long maxBytes,
      List<DiskTest.Result> results)
      throws IOException, InterruptedException {
    long bytes = Math.min(maxBytes, RateProbe.aligned(Math.max(0, fileBytes - SPOT_BYTES)));
    DiskCounters before = device.counters();
    long position =
        readSpots(reader, kind == LoadKind.READS ? TIMED_SPOTS : SPOTS, fileBytes - bytes);
    if (kind == LoadKind.READS) {
      since(before, SPOT_BYTES).ifPresent(during -> results.add(DiskTest.Result.of(kind, during)));
    }
    if (bytes > 0) {
      readLong(reader, position, bytes).ifPresent(results::add);
    }
  }

  /** Reads at random before the end given, and returns where the head is left. */
  private static long readSpots(UncachedReader reader, int spots, long end)
      throws IOException, InterruptedException {
    long places = Math.max(1, end / SPOT_BYTES);
    long position = 0;
    for (int i = 0; i < Math.min(spots, places); i++) {
      position = SPOT_BYTES * ThreadLocalRandom.current().nextLong(places);
      position += reader.read(position, SPOT_BYTES);
    }
    return position;
  }

  private Optional<DiskTest.Result> readLong(UncachedReader reader, long position, long bytes)
      throws IOException, InterruptedException {
    DiskCounters before = device.counters();
    long read = reader.read(position, bytes);
    return since(before, read)
        .map(during -> DiskTest.Result.ofLongRead(during, read, device.maxRequestBytes()));
  }

  private Optional<DiskCounters> since(DiskCounters before, long bytesRead) throws IOException {
    return device.counters().since(before).filter(during -> RateSample.shows(during, bytesRead));
  }

  /** Writes the scratch file anew, and waits for the disk after each piece. */
  private Optional<DiskCounters> write(int pieces, long pieceBytes) throws IOException {
    byte[] chunk = new byte[(int) Math.min(pieceBytes, SPOT_BYTES)];
    Files.deleteIfExists(scratch);
    try (FileOutputStream out = new FileOutputStream(scratch.toFile())) {
      DiskCounters before = device.counters();
      for (int i = 0; i < pieces; i++) {
        for (long written = 0; written < pieceBytes; written += chunk.length) {
          ThreadLocalRandom.current().nextBytes(chunk);
          out.write(chunk);
        }
        out.getFD().sync();
      }
      return device.counters().since(before);
    }
  }

  private static long readBytes(double wanted) {
    return Longs.constrainToRange(RateProbe.aligned((long) wanted), SPOT_BYTES, MAX_BYTES);
  }
}
