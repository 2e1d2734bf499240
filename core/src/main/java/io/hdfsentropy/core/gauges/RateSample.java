package io.hdfsentropy.core.gauges;

import io.hdfsentropy.core.measure.MeasuredDisk;
import java.util.Optional;

/** What one timed read says of a disk's sequential rate. */
public final class RateSample {
  /** A disk counts as quiet while others have no more than this part of its time and bytes. */
  public static final double QUIET = 0.1;

  /** If the device saw less of the read than this, a cache or a compressed file gave the rest. */
  private static final double LEAST_PART_SEEN = 0.9;

  public final double bytesPerSecond;
  public final boolean quiet;

  private RateSample(double bytesPerSecond, boolean quiet) {
    this.bytesPerSecond = bytesPerSecond;
    this.quiet = quiet;
  }

  /**
   * The read keeps the disk busy throughout, so all that the disk moved meanwhile counts, whoever
   * asked for it. Empty if the reading is not to be believed.
   *
   * @param during the change of the counters during the read
   * @param busyBefore how busy the disk was just before it
   */
  public static Optional<RateSample> of(
      long bytesRead, double seconds, DiskCounters during, double busyBefore) {
    boolean quiet = busyBefore <= QUIET && during.bytes() - bytesRead <= QUIET * during.bytes();
    double rate = during.bytes() / seconds;
    return shows(during, bytesRead) && MeasuredDisk.PLAUSIBLE_RATES.contains(rate)
        ? Optional.of(new RateSample(rate, quiet))
        : Optional.empty();
  }

  /** Whether the change of the counters shows a read of this length. */
  public static boolean shows(DiskCounters during, long bytesRead) {
    return bytesRead > 0 && during.readBytes() >= LEAST_PART_SEEN * bytesRead;
  }
}
