package io.hdfsentropy.core.reads;

import com.google.common.primitives.Doubles;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/** An estimate of the work that waits at a piece of hardware. Time drains it. Thread-safe. */
abstract class WorkQueue {
  /** Some streams are idle for the moment, and the average one is half done. */
  static final double LEAST_WORK_PER_TRANSFER = 0.4;

  // This updates a plain field, since an atomic object would cost a sort another cache miss.
  private static final AtomicLongFieldUpdater<WorkQueue> IDLE_AT =
      AtomicLongFieldUpdater.newUpdater(WorkQueue.class, "idleAtNanos");

  private volatile long idleAtNanos;

  WorkQueue(long nowNanos) {
    idleAtNanos = nowNanos;
  }

  /** Adds one read to the queue, and returns the nanoseconds of work that it added. */
  abstract long assign(long describedReadNanos, boolean local, long nowNanos);

  /** Takes back a read that {@link #assign} has added. */
  abstract void withdraw(long describedReadNanos, long workNanos, boolean local);

  final long waitNanos(long nowNanos) {
    return Math.max(0, idleAtNanos - nowNanos);
  }

  final void addWork(long workNanos, long nowNanos) {
    long idleAt;
    do {
      idleAt = idleAtNanos;
    } while (!IDLE_AT.compareAndSet(this, idleAt, Math.max(idleAt, nowNanos) + workNanos));
  }

  final void removeWork(long workNanos) {
    IDLE_AT.addAndGet(this, -workNanos);
  }

  /** Corrects the estimate by what is known of the wait at some moment. */
  final void limitWait(long atNanos, double leastNanos, double mostNanos) {
    idleAtNanos =
        atNanos
            + (long) Doubles.constrainToRange((double) waitNanos(atNanos), leastNanos, mostNanos);
  }
}
