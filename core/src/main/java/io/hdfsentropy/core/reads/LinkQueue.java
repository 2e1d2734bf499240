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

  private final ReadYield yield;
  private final long blockBytes;
  private volatile double nanosPerByte;
  private volatile boolean saturated;
  private volatile long reportAtNanos;

  public LinkQueue(ReadYield yield, long blockBytes, long nowNanos) {
    super(nowNanos);
    this.yield = yield;
    this.blockBytes = blockBytes;
  }

  /** A link of unknown speed delays nothing. */
  public void describe(OptionalDouble bytesPerSecond) {
    nanosPerByte = bytesPerSecond.isPresent() ? 1e9 / bytesPerSecond.getAsDouble() : 0;
  }

  void observe(Measurements.Report report) {
    if (report.atNanos != reportAtNanos) {
      reportAtNanos = report.atNanos;
      saturated = report.load.isLinkSaturated();
      double least = saturated ? Math.min(MAX_WAIT_NANOS, (double) sendNanos(blockBytes)) : 0;
      limitWait(report.atNanos, least, saturated ? MAX_WAIT_NANOS : 0);
    }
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
