package io.hdfsentropy.core.pacing;

import com.google.common.primitives.Doubles;

/**
 * The slowdown that reads have shown, over the one that was foretold. Caches and readers that wait
 * for each read make it less than 1, and seeks more.
 */
final class HarmCorrection {
  private static final double MOST = 64;

  /** The forecast starts with the weight of the reads of this time. */
  private static final double SHORTEST_MEMORY_MILLIS = 5_000;

  /** Evidence adds to that weight, up to a time that spans two write-backs. */
  private static final double LONGEST_MEMORY_MILLIS = 2.0 * WriteBacks.LONGEST_DELAY_MILLIS;

  /** Windows can be longer than the memory, and one of them must not decide alone. */
  private static final int LEAST_WINDOWS_REMEMBERED = 3;

  /** Where reads are few, what is known counts for this many. */
  private static final int LEAST_READS_REMEMBERED = 300;

  private static final double LARGEST_FALL = 2;

  /** What a window weighs in which only transfers were counted. */
  private static final int READS_OF_AN_UNTIMED_WINDOW = 40;

  private final double bound;
  private final double leastFactor;
  private double factor = 1;
  private double memoryMillis = SHORTEST_MEMORY_MILLIS;

  HarmCorrection(double bound, double leastFactor) {
    this.leastFactor = leastFactor;
    this.bound = bound;
  }

  double factor() {
    return factor;
  }

  /** Takes the slowdown that was expected in a window, with the factor, and the one that came. */
  void learn(double expected, double measured, ClientImpact.Window window) {
    double millis = (double) Math.max(1, window.millis);
    double reads = window.reads > 0 ? (double) window.reads : READS_OF_AN_UNTIMED_WINDOW;
    double windows = Math.max(LEAST_WINDOWS_REMEMBERED, memoryMillis / millis);
    double known = bound * Math.max(LEAST_READS_REMEMBERED, reads * windows);

    // A lucky window counts as much as an unlucky one, or noise would make the pace timid.
    double blended = factor * (known + reads * measured) / (known + reads * expected);
    // Clients that wait for each read keep their number however slow they are, so a count of
    // transfers never proves that there is room.
    double least = Math.max(window.reads > 0 ? leastFactor : 1, factor / LARGEST_FALL);
    factor = Doubles.constrainToRange(blended, least, MOST);
    memoryMillis =
        Math.min(
            LONGEST_MEMORY_MILLIS, memoryMillis + millis * Math.max(expected, measured) / bound);
  }

  /** Part of what was learned was the workload's drift, which a new baseline no longer shows. */
  void baselineChanged() {
    memoryMillis = SHORTEST_MEMORY_MILLIS;
  }

  /** Part of a low factor can be the gain from balancing, which a new baseline does not show. */
  void forgetTheGain() {
    factor = Math.max(factor, Math.sqrt(factor));
  }
}
