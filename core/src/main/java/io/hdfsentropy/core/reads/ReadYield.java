package io.hdfsentropy.core.reads;

import com.google.common.primitives.Doubles;
import java.time.Duration;

/**
 * How much disk work one assignment really causes, as a part of reading a whole block. It is far
 * below 1 where jobs list blocks that they do not read, or files are small. Learned across the
 * cluster, by comparing assignments with the transfers in heartbeats. Thread-safe.
 */
public final class ReadYield {
  private static final double HALF_LIFE_HEARTBEATS = 2;

  /** With no evidence, this many assignments are taken to have been read. */
  private static final double PRIOR_READS = 4;

  /** Assignments always count for something, or equal nodes would not take turns. */
  private static final double MIN_YIELD = 0.001;

  final long heartbeatNanos;

  private double assigned;
  private double read;
  private long updatedAtNanos;
  private volatile double value = 1;

  public ReadYield(Duration heartbeat, long nowNanos) {
    this.heartbeatNanos = Math.max(1, heartbeat.toNanos());
    this.updatedAtNanos = nowNanos;
  }

  double value() {
    return value;
  }

  /** Adds what one node's heartbeat showed. */
  synchronized void add(double newlyAssigned, double newlyRead, long atNanos) {
    double kept =
        Math.pow(
            0.5, Math.max(0, atNanos - updatedAtNanos) / (HALF_LIFE_HEARTBEATS * heartbeatNanos));
    updatedAtNanos = Math.max(updatedAtNanos, atNanos);
    assigned = kept * assigned + newlyAssigned;
    read = kept * read + newlyRead;
    value = Doubles.constrainToRange((read + PRIOR_READS) / (assigned + PRIOR_READS), MIN_YIELD, 1);
  }
}
