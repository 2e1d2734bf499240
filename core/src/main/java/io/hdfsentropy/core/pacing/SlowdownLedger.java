package io.hdfsentropy.core.pacing;

/**
 * What the reads have borne beyond the bound, or short of it. The aim makes up for that, so that
 * the mean keeps the bound even while the forecast is wrong.
 */
final class SlowdownLedger {
  /** About as long as a write's harm takes to show. A quicker answer would overshoot. */
  private static final double REPAYMENT_MILLIS = 30_000;

  /** Limits the savings, so that no minute's mean is aimed more than a quarter above the bound. */
  private static final double HIGHEST_AIM = 1.5;

  /** Reads that grow slower for reasons of their own must not stop the balancer. */
  private static final double LOWEST_AIM = 1.0 / 8;

  private final double bound;

  /** The integral of the slowdown over the bound, less 1. */
  private double excessMillis;

  SlowdownLedger(double bound) {
    this.bound = bound;
  }

  /** The slowdown to aim for now. */
  double aim() {
    return bound * Math.max(LOWEST_AIM, 1 - excessMillis / REPAYMENT_MILLIS);
  }

  /** Takes the slowdown that a window's moves cause, now or when they are written back. */
  void enter(double slowdown, ClientImpact.Window window) {
    if (window.reads > 0) {
      excessMillis =
          Math.max(
              (1 - HIGHEST_AIM) * REPAYMENT_MILLIS,
              excessMillis + (slowdown / bound - 1) * (double) window.millis);
    } else {
      // Only timed reads can show that there is room.
      excessMillis = Math.max(0, excessMillis);
    }
  }

  /** What is left by the next baseline is more likely the workload's drift than the moves' harm. */
  void baselineChanged() {
    excessMillis = 0;
  }
}
