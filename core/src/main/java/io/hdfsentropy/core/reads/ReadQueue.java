package io.hdfsentropy.core.reads;

import com.google.common.primitives.Doubles;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/**
 * An estimate of the work that waits at one node's disks. Assignments add to it and time drains it;
 * each heartbeat's transfer count corrects it, and shows if the node is slower than described.
 * Thread-safe.
 */
public class ReadQueue {
  /** Some transfers are idle connections, and the average one is half done. */
  static final double LEAST_WORK_PER_TRANSFER = 0.4;

  /** With fewer transfers than this, the disks may have idled, so their speed does not show. */
  static final int BACKLOGGED_TRANSFERS = 2;

  /** Streams that stay open for minutes, as HBase's do, are no sign of a queue. */
  private static final double STANDING_RISE_PER_HEARTBEAT = 0.03;

  /** A node that is assigned less than this part of what it can read is next to idle. */
  private static final double LIGHT_UTILISATION = 0.25;

  /** Heartbeats are seen only when a block of the node is sorted, so many may go by unseen. */
  static final double MAX_HEARTBEATS_EXPLAINED = 3;

  // Fields rather than atomic objects, which would each cost a sort another cache miss.
  private static final AtomicLongFieldUpdater<ReadQueue> IDLE_AT =
      AtomicLongFieldUpdater.newUpdater(ReadQueue.class, "idleAtNanos");
  private static final AtomicIntegerFieldUpdater<ReadQueue> ASSIGNED =
      AtomicIntegerFieldUpdater.newUpdater(ReadQueue.class, "assignedSinceHeartbeat");

  private final ReadYield yield;

  private volatile long idleAtNanos;
  private volatile long heartbeatAtNanos;

  /** The gauge's last word, kept here to spare a sort a cache miss. */
  private volatile double slowdown = 1;

  private volatile boolean backlogged;

  @SuppressWarnings("UnusedVariable") // Read through ASSIGNED.
  private volatile int assignedSinceHeartbeat;

  // Guarded by this.
  private double transfers;
  private double standingTransfers;
  private final SlowdownGauge gauge = new SlowdownGauge();

  public ReadQueue(ReadYield yield, long nowNanos) {
    this.yield = yield;
    this.idleAtNanos = nowNanos;
    this.heartbeatAtNanos = nowNanos - 2 * yield.heartbeatNanos;
  }

  /** Takes in the node's latest heartbeat, unless it is known already. */
  public final void observe(long atNanos, int transferCount, long describedReadNanos) {
    if (atNanos > heartbeatAtNanos) {
      correct(atNanos, transferCount, describedReadNanos);
    }
  }

  /** Whether a recent heartbeat showed a queue, as opposed to assignments suggesting one. */
  boolean isBacklogged() {
    return backlogged;
  }

  long waitNanos(long nowNanos) {
    return Math.max(0, idleAtNanos - nowNanos);
  }

  long readNanos(long describedReadNanos) {
    return (long) (describedReadNanos * slowdown);
  }

  /** Returns the time that was added. */
  long assign(long describedReadNanos, long nowNanos) {
    long work = (long) (readNanos(describedReadNanos) * yield.value());
    long idleAt;
    do {
      idleAt = idleAtNanos;
    } while (!IDLE_AT.compareAndSet(this, idleAt, Math.max(idleAt, nowNanos) + work));
    ASSIGNED.incrementAndGet(this);
    return work;
  }

  void withdraw(long workNanos) {
    IDLE_AT.addAndGet(this, -workNanos);
    ASSIGNED.decrementAndGet(this);
  }

  private synchronized void correct(long atNanos, int transferCount, long describedReadNanos) {
    if (atNanos <= heartbeatAtNanos) {
      return;
    }
    double elapsed = (double) (atNanos - heartbeatAtNanos);
    double heartbeats = elapsed / yield.heartbeatNanos;
    double capacity =
        Math.min(heartbeats, MAX_HEARTBEATS_EXPLAINED) * yield.heartbeatNanos / describedReadNanos;
    int assignments = Math.max(0, ASSIGNED.getAndSet(this, 0));
    double assigned = assignments * yield.value();
    trackStandingTransfers(transferCount, heartbeats, assigned / capacity);
    double before = heartbeats <= MAX_HEARTBEATS_EXPLAINED ? transfers : 0;
    transfers = transferCount - standingTransfers;
    backlogged = Math.max(before, transfers) >= BACKLOGGED_TRANSFERS;

    slowdown = gauge.learn(before, transfers, assigned, capacity, heartbeats);
    double busy =
        (Math.min(1, before / BACKLOGGED_TRANSFERS) + Math.min(1, transfers / BACKLOGGED_TRANSFERS))
            / 2;
    yield.add(assignments, transfers - before + busy * capacity, atNanos);

    double readNanos = (double) readNanos(describedReadNanos);
    double least = Math.max(0, transfers - 1) * LEAST_WORK_PER_TRANSFER * readNanos;
    idleAtNanos =
        atNanos
            + (long)
                Doubles.constrainToRange((double) waitNanos(atNanos), least, transfers * readNanos);

    heartbeatAtNanos = atNanos;
  }

  /** Transfers that last while the node is assigned next to nothing are standing ones. */
  private void trackStandingTransfers(int transferCount, double heartbeats, double utilisation) {
    if (transferCount < standingTransfers) {
      standingTransfers = transferCount;
    } else if (utilisation * slowdown < LIGHT_UTILISATION) {
      standingTransfers +=
          (transferCount - standingTransfers)
              * STANDING_RISE_PER_HEARTBEAT
              * Math.min(heartbeats, MAX_HEARTBEATS_EXPLAINED);
    }
  }
}
