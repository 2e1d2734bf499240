package io.hdfsentropy.core.health;

import io.hdfsentropy.core.gauges.DiskCounters;

/** The kinds of work that are alike enough for two disks to be compared on them. */
public enum LoadKind {
  READS("reads", 2),
  LARGE_WRITES("large writes", 2),
  /** A flush can take a healthy hard disk several turns, so these get more room. */
  SMALL_WRITES("small writes", 3),
  /** The disk monitor's own read, which is the same on every disk. */
  TEST_READS("test reads", 2);

  private static final double LEAST_PART_OF_READS = 0.9;

  final String words;

  /** A disk that takes this many times as long as its peers is far behind them. */
  final double farBehind;

  LoadKind(String words, double farBehind) {
    this.words = words;
    this.farBehind = farBehind;
  }

  static LoadKind of(DiskCounters work) {
    if (work.reads() >= LEAST_PART_OF_READS * work.requests()) {
      return READS;
    }
    return work.hasSmallWrites() ? SMALL_WRITES : LARGE_WRITES;
  }
}
