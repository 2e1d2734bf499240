package io.hdfsentropy.core.gauges;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.measure.DiskLoad;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Follows one disk's load through readings of its counters. Not thread-safe. */
public final class LoadGauge {
  /** Readings come at uneven times, so rates are smoothed over about this long. */
  private static final double SMOOTHING_SECONDS = 1;

  /** A disk that has work and ends none of it for this long has stalled. */
  private static final double STALL_SECONDS = 10;

  /** A disk this idle keeps no stream waiting for long, so those that are open are idle too. */
  private static final double MOSTLY_IDLE = 0.5;

  /** So much work is assumed to have gone as expected, so that one odd request proves nothing. */
  private static final double PRIOR_SECONDS = 0.1;

  private static final double HALF_LIFE_BUSY_SECONDS = 5;

  /**
   * A disk that is shunned gives no new evidence, so the old fades, and the disk is tried again.
   */
  private static final double HALF_LIFE_SECONDS = 600;

  /** A hard disk's inner tracks are slower than its mean by almost this factor. */
  private static final double LEAST_SLOWDOWN = 1.5;

  /** Read-ahead keeps up to this many requests of one reader in the queue. */
  private static final int REQUESTS_OF_A_READER = 4;

  private @Nullable DiskCounters last;
  private long lastNanos;
  private double busy;
  private double readBytesPerSecond;
  private double readPart;
  private double latencySeconds;
  private double serviceSeconds;
  private boolean wasStuck;
  private double stalledSeconds;
  private int idleStreams;
  private double secondsTaken;
  private double secondsExplained;

  /**
   * Takes in a reading, and returns the load; empty unless an earlier reading compares with it.
   *
   * @param openStreams the DataNode's readers and writers of the disk, idle ones included
   * @param bytesPerSecond the disk's lasting rate, if that is known
   */
  public Optional<DiskLoad> update(
      DiskCounters counters, int openStreams, OptionalDouble bytesPerSecond, long nowNanos) {
    Optional<DiskCounters> change = last == null ? Optional.empty() : counters.since(last);
    double seconds = (nowNanos - lastNanos) / 1e9;
    last = counters;
    lastNanos = nowNanos;
    if (!change.isPresent() || seconds <= 0) {
      return Optional.empty();
    }
    follow(change.get(), seconds);
    bytesPerSecond.ifPresent(rate -> compareWithRate(change.get(), rate, seconds));
    // A disk that has hung for hours must still be reported, and not dropped as implausible.
    double stalled = Math.min(stalledSeconds, DiskLoad.MAX_SECONDS);
    return Optional.of(
        DiskLoad.of(
            busy,
            (double) streams(openStreams, counters.inFlight()),
            Doubles.constrainToRange(
                counters.inFlight() * serviceSeconds, stalled, DiskLoad.MAX_SECONDS),
            Doubles.constrainToRange(latencySeconds, stalled, DiskLoad.MAX_SECONDS),
            readBytesPerSecond,
            slowdown()));
  }

  public boolean hasStalled() {
    return stalledSeconds >= STALL_SECONDS;
  }

  private void follow(DiskCounters change, double seconds) {
    boolean isStuck = change.requests() == 0 && change.inFlight() > 0;
    // The first reading that finds the disk stuck cannot tell since when it has been.
    stalledSeconds = isStuck && wasStuck ? stalledSeconds + seconds : 0;
    wasStuck = isStuck;
    // Newer kernels add to the busy time only when a request begins or ends.
    double busyNow = stalledSeconds > 0 ? 1 : Math.min(1, change.busySeconds() / seconds);
    double weight = 1 - Math.exp(-seconds / SMOOTHING_SECONDS);
    busy += weight * (busyNow - busy);
    readBytesPerSecond += weight * (change.readBytes() / seconds - readBytesPerSecond);
    if (change.requests() > 0) {
      readPart = (double) change.readBytes() / Math.max(1, change.bytes());
      latencySeconds = change.requestSeconds() / change.requests();
      serviceSeconds = change.busySeconds() / change.requests();
    }
  }

  private void compareWithRate(DiskCounters change, double bytesPerSecond, double seconds) {
    double kept =
        Math.pow(0.5, change.busySeconds() / HALF_LIFE_BUSY_SECONDS + seconds / HALF_LIFE_SECONDS);
    secondsTaken = kept * secondsTaken + change.busySeconds();
    secondsExplained =
        kept * secondsExplained + ServiceTime.ofHardDisk(bytesPerSecond).secondsFor(change);
  }

  /** Neither count will do alone: one stream has several requests, and most open ones have none. */
  private long streams(int open, long inFlight) {
    idleStreams = busy < MOSTLY_IDLE && inFlight == 0 ? open : Math.min(idleStreams, open);
    // Short-circuit readers and other programs show only in the queue, which write-back also
    // floods.
    long readers = (long) (readPart * inFlight / REQUESTS_OF_A_READER);
    return inFlight == 0
        ? 0
        : Longs.constrainToRange(Math.max(open - idleStreams, readers), 1, inFlight);
  }

  private double slowdown() {
    if (hasStalled()) {
      return DiskLoad.MAX_SLOWDOWN;
    }
    double slowdown = (secondsTaken + PRIOR_SECONDS) / (secondsExplained + PRIOR_SECONDS);
    return slowdown < LEAST_SLOWDOWN ? 1 : Math.min(slowdown, DiskLoad.MAX_SLOWDOWN);
  }
}
