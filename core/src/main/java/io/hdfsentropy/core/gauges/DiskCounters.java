package io.hdfsentropy.core.gauges;

import com.google.auto.value.AutoValue;
import com.google.common.primitives.Doubles;
import java.util.Optional;

/** A reading of the kernel's counters, summed over the physical disks under a directory. */
@AutoValue
public abstract class DiskCounters {
  private static final long LARGE_WRITE_BYTES = 64 << 10;

  /** The requests of any kind that have ended. */
  public abstract long requests();

  /** Those of them that were reads. */
  public abstract long reads();

  public abstract long readBytes();

  public abstract long writtenBytes();

  /** The time in which a disk had work; the mean, if there are several. */
  public abstract double busySeconds();

  /** The sum of the times that the ended requests took. */
  public abstract double requestSeconds();

  /** The requests that have not ended. Unlike the others, this is no running total. */
  public abstract long inFlight();

  public static DiskCounters of(
      long requests,
      long reads,
      long readBytes,
      long writtenBytes,
      double busySeconds,
      double requestSeconds,
      long inFlight) {
    return new AutoValue_DiskCounters(
        requests, reads, readBytes, writtenBytes, busySeconds, requestSeconds, inFlight);
  }

  public final long bytes() {
    return readBytes() + writtenBytes();
  }

  /**
   * The time that the reads and writes have kept the disk busy. Some kernels count a whole tick of
   * the clock for each short request, and all count the time of discards, so the busy time may be
   * more.
   */
  public final double workSeconds() {
    return Math.min(busySeconds(), requestSeconds());
  }

  /** Whether the requests that were not reads were small on the whole. */
  public final boolean hasSmallWrites() {
    return writtenBytes() < LARGE_WRITE_BYTES * (requests() - reads());
  }

  /** What has happened since an earlier reading; empty if a counter has wrapped round meanwhile. */
  public final Optional<DiskCounters> since(DiskCounters earlier) {
    DiskCounters change =
        of(
            requests() - earlier.requests(),
            reads() - earlier.reads(),
            readBytes() - earlier.readBytes(),
            writtenBytes() - earlier.writtenBytes(),
            busySeconds() - earlier.busySeconds(),
            requestSeconds() - earlier.requestSeconds(),
            inFlight());
    return Doubles.min(
                (double) change.requests(),
                (double) change.reads(),
                (double) change.readBytes(),
                (double) change.writtenBytes(),
                change.busySeconds(),
                change.requestSeconds())
            < 0
        ? Optional.empty()
        : Optional.of(change);
  }
}
