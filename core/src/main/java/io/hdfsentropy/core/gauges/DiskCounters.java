package io.hdfsentropy.core.gauges;

import com.google.auto.value.AutoValue;
import com.google.common.primitives.Doubles;
import java.util.Optional;

/** A reading of the kernel's counters, summed over the physical disks under a directory. */
@AutoValue
public abstract class DiskCounters {
  /** The requests of any kind that have ended. */
  public abstract long requests();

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
      long readBytes,
      long writtenBytes,
      double busySeconds,
      double requestSeconds,
      long inFlight) {
    return new AutoValue_DiskCounters(
        requests, readBytes, writtenBytes, busySeconds, requestSeconds, inFlight);
  }

  public final long bytes() {
    return readBytes() + writtenBytes();
  }

  /** What has happened since an earlier reading; empty if a counter has wrapped round meanwhile. */
  public final Optional<DiskCounters> since(DiskCounters earlier) {
    DiskCounters change =
        of(
            requests() - earlier.requests(),
            readBytes() - earlier.readBytes(),
            writtenBytes() - earlier.writtenBytes(),
            busySeconds() - earlier.busySeconds(),
            requestSeconds() - earlier.requestSeconds(),
            inFlight());
    return Doubles.min(
                (double) change.requests(),
                (double) change.readBytes(),
                (double) change.writtenBytes(),
                change.busySeconds(),
                change.requestSeconds())
            < 0
        ? Optional.empty()
        : Optional.of(change);
  }
}
