package io.hdfsentropy.core.gauges;

/** The part of a disk's reads that neither fail nor stall. It moves in steps. Not thread-safe. */
public final class LastingReliability {
  /** At one read a minute, this is six hours. */
  private static final double REMEMBERED_READS = 360;

  private static final double STEP = 0.05;

  /** Below this share of faults, the disk counts as sound again. */
  private static final double NEGLIGIBLE = 0.01;

  private double faultShare;
  private double value;

  /** A disk is taken to be sound until its reads show otherwise. */
  public LastingReliability() {
    this(1, 0);
  }

  /** Continues from what an earlier instance had found. */
  public LastingReliability(double value, double faultShare) {
    this.value = value;
    this.faultShare = faultShare;
  }

  public double value() {
    return value;
  }

  /** The running estimate, which {@link #value} follows only in steps. */
  public double faultShare() {
    return faultShare;
  }

  public void addRead(boolean faulty) {
    faultShare += ((faulty ? 1 : 0) - faultShare) / REMEMBERED_READS;
    if (faultShare < NEGLIGIBLE) {
      value = 1;
    } else if (Math.abs(1 - faultShare - value) >= STEP) {
      value = 1 - faultShare;
    }
  }
}
