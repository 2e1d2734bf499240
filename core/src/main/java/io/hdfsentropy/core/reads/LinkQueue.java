package io.hdfsentropy.core.reads;

import io.hdfsentropy.core.measure.Measurements;
import java.util.OptionalDouble;

/**
 * An estimate of the bytes that wait to leave a node. Its disks may give more than its link takes.
 * Thread-safe.
 */
public final class LinkQueue extends WorkQueue {
  /** No report counts the bytes that wait for a link, so the estimate needs a bound. */
  private static final double MAX_WAIT_NANOS = 10e9;

  /** TCP gives a new stream about this much of a link that others fill. */
  private static final double LEAST_PART = 0.1;

  private final ReadYield yield;
  private volatile double nanosPerByte;
  private volatile boolean saturated;
  private volatile double freePart = 1;
  private volatile long reportAtNanos;

  public LinkQueue(ReadYield yield, long nowNanos) {
    super(nowNanos);
    this.yield = yield;
  }

  /** A link of unknown speed delays nothing. */
  public void describe(OptionalDouble bytesPerSecond) {
    nanosPerByte = bytesPerSecond.isPresent() ? 1e9 / bytesPerSecond.getAsDouble() : 0;
  }

  void observe(Measurements.Report report) {
    if (report.atNanos != reportAtNanos) {
      reportAtNanos = report.atNanos;
      saturated = report.load.isLinkSaturated();
      freePart = saturated ? Math.max(LEAST_PART, 1 - report.load.linkBusy) : 1;
      limitWait(report.atNanos, 0, saturated ? MAX_WAIT_NANOS : 0);
    }
  }

  /** How long the bytes take beside the traffic that the latest report has shown. */
  double shareNanos(long bytes) {
    return sendNanos(bytes) / freePart;
  }

  boolean isSaturated() {
    return saturated;
  }

  long sendNanos(long bytes) {
    return (long) (bytes * nanosPerByte);
  }

  @Override
  long assign(long describedReadNanos, boolean local, long nowNanos) {
    long work = local ? 0 : (long) (describedReadNanos * yield.value());
    addWork(work, nowNanos);
    return work;
  }

  @Override
  void withdraw(long describedReadNanos, long workNanos, boolean local) {
    removeWork(workNanos);
  }
}
