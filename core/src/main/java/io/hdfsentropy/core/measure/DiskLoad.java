package io.hdfsentropy.core.measure;

import com.google.auto.value.AutoValue;

/** What one disk is doing at the moment, for whoever caused it. */
@AutoValue
public abstract class DiskLoad {
  public static final double MAX_SLOWDOWN = 100;
  public static final double MAX_SECONDS = 3_600;

  private static final double SATURATED_BUSY = 0.9;
  private static final double MAX_STREAMS = 100_000;

  /** The part of the time in which the disk has work. */
  public abstract double busy();

  /** The readers and writers that wait for the disk. Streams that are merely open do not count. */
  public abstract double streams();

  /** How long the requests in the kernel's queue will take. */
  public abstract double backlogSeconds();

  /** How long a request takes, its wait included. */
  public abstract double latencySeconds();

  public abstract double readBytesPerSecond();

  /** How many times as long the disk takes for its work as its lasting rate would explain. */
  public abstract double slowdown();

  public static DiskLoad of(
      double busy,
      double streams,
      double backlogSeconds,
      double latencySeconds,
      double readBytesPerSecond,
      double slowdown) {
    return new AutoValue_DiskLoad(
        busy, streams, backlogSeconds, latencySeconds, readBytesPerSecond, slowdown);
  }

  /** Whether streams have to wait for each other. */
  public final boolean isSaturated() {
    return busy() >= SATURATED_BUSY && streams() >= 2;
  }

  public final boolean isSlow() {
    return slowdown() > 1;
  }

  public final boolean isPlausible() {
    return isWithin(busy(), 0, 1)
        && isWithin(streams(), 0, MAX_STREAMS)
        && isWithin(backlogSeconds(), 0, MAX_SECONDS)
        && isWithin(latencySeconds(), 0, MAX_SECONDS)
        && isWithin(readBytesPerSecond(), 0, MeasuredDisk.PLAUSIBLE_RATES.upperEndpoint())
        && isWithin(slowdown(), 1, MAX_SLOWDOWN);
  }

  private static boolean isWithin(double value, double least, double most) {
    return value >= least && value <= most;
  }
}
