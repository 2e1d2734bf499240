package io.hdfsentropy.datanode.probe;

import io.hdfsentropy.core.gauges.DiskCounters;
import io.hdfsentropy.support.host.UncachedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A disk of a given rate on a clock of its own. The files are real, but are never read. */
final class SimulatedDevice implements Device {
  private static final double SEEK_SECONDS = 0.008;

  double bytesPerSecond;

  /** The part of the disk's time that other readers take. */
  double othersPart;

  int concatenatedDisks = 1;
  boolean fails;
  boolean isCached;
  double probedSeconds;
  final List<Path> opened = new ArrayList<>();

  private double seconds;
  private double busySeconds;
  private long readBytes;

  SimulatedDevice(double bytesPerSecond) {
    this.bytesPerSecond = bytesPerSecond;
  }

  @Override
  public int disks() {
    return concatenatedDisks;
  }

  @Override
  public long maxRequestBytes() {
    return 1 << 16;
  }

  @Override
  public DiskCounters counters() {
    return DiskCounters.of(
        readBytes >> 16,
        readBytes >> 16,
        readBytes,
        0,
        busySeconds / concatenatedDisks,
        busySeconds,
        0);
  }

  @Override
  public UncachedReader open(Path file) {
    opened.add(file);
    return new UncachedReader() {
      private double seekSeconds = SEEK_SECONDS;

      @Override
      public long read(long position, long wanted) throws IOException {
        if (fails) {
          throw new IOException("Input/output error");
        }
        long bytes = Math.min(wanted, Files.size(file) - position);
        double ownSeconds = seekSeconds + bytes / bytesPerSecond;
        seekSeconds = 0;
        probedSeconds += ownSeconds;
        pass(ownSeconds * (1 + othersPart), isCached ? 0 : 1);
        return bytes;
      }

      @Override
      public long stretchBytes() {
        return 4 << 20;
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public long nanoTime() {
    return (long) (seconds * 1e9);
  }

  @Override
  public void pause(Duration time) {
    pass(time.toMillis() / 1000.0, othersPart);
  }

  private void pass(double time, double busy) {
    seconds += time;
    busySeconds += busy * time;
    readBytes += (long) (busy * time * bytesPerSecond);
  }
}
