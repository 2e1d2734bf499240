package io.hdfsentropy.core.pacing;

import com.google.common.primitives.Doubles;

/**
 * The slowdown that reads have shown, over the one that was foretold. Caches and readers that wait
 * for each read make it less than 1, and seeks more.
 */
final class HarmCorrection {
  private static final double LEAST = 1.0 / 8;
  private static final double MOST = 64;

  /** What is known counts for the reads of this time, as the harm of a write shows late. */
  private static final double MEMORY_MILLIS = 2.0 * BaselineRules.WRITE_BACK_MILLIS;

  /** Where reads are few, it counts for this many. */
  private static final int LEAST_READS_REMEMBERED = 300;

  private static final double LARGEST_FALL = 2;

  /** What a window weighs in which only transfers were counted. */
  private static final int READS_OF_AN_UNTIMED_WINDOW = 40;

  private final double bound;
  private double factor = 1;

  HarmCorrection(double bound) {
    this.bound = bound;
  }

  double factor() {
    return factor;
  }

  /** Takes a window, and the slowdown that was foretold for it. */
  void learn(double foretold, ClientImpact.Window window) {
    long timedReads = window.reads;
    double measured = window.latencyRatio - 1;
    double reads = timedReads > 0 ? (double) timedReads : READS_OF_AN_UNTIMED_WINDOW;
    double remembered =
        Math.max(
            LEAST_READS_REMEMBERED, reads * MEMORY_MILLIS / (double) Math.max(1, window.millis));

    // A lucky window counts as much as an unlucky one, or noise would make the pace timid.
    double blended =
        factor
            * (remembered * bound + reads * measured)
            / (remembered * bound + reads * foretold * factor);
    // Clients that wait for each read keep their number however slow they are, so a count of
    // transfers never proves that there is room.
    double least = Math.max(timedReads > 0 ? LEAST : 1, factor / LARGEST_FALL);
    factor = Doubles.constrainToRange(blended, least, MOST);
  }

  /** Part of a low factor was the gain from balancing, which a new baseline no longer shows. */
  void baselineChanged() {
    factor = Math.max(factor, Math.sqrt(factor));
  }
}
