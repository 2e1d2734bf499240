package io.hdfsentropy.core.reads;

import static io.hdfsentropy.core.reads.WorkQueue.LEAST_WORK_PER_TRANSFER;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * An estimate of the work that waits at one node's disks. Assignments add to it and time drains it;
 * each heartbeat's transfer count corrects it, and shows if the node is slower than described.
 * Thread-safe.
 */
public class ReadQueue extends WorkQueue {

  /** With fewer transfers than this, the disks may have idled, so their speed does not show. */
  static final int BACKLOGGED_TRANSFERS = 2;

  /** Heartbeats are seen only when a block of the node is sorted, so many may go by unseen. */
  static final double MAX_HEARTBEATS_EXPLAINED = 3;

  // These update plain fields, since each atomic object would cost a sort another cache miss.
  private static final AtomicIntegerFieldUpdater<ReadQueue> ASSIGNED_REMOTELY =
      AtomicIntegerFieldUpdater.newUpdater(ReadQueue.class, "assignedRemotely");
  private static final AtomicIntegerFieldUpdater<ReadQueue> ASSIGNED_LOCALLY =
      AtomicIntegerFieldUpdater.newUpdater(ReadQueue.class, "assignedLocally");

  private final ReadYield yield;

  private volatile long heartbeatAtNanos;

  /** The gauge's latest result is copied here to spare a sort a cache miss. */
  private volatile double slowdown = 1;

  private volatile boolean backlogged;

  // Both counters start anew with each heartbeat that is seen.
  @SuppressWarnings("UnusedVariable") // Read through ASSIGNED_REMOTELY.
  private volatile int assignedRemotely;

  @SuppressWarnings("UnusedVariable") // Read through ASSIGNED_LOCALLY.
  private volatile int assignedLocally;

  // Guarded by this.
  private double transfers;
  private double remoteReads;
  private final ActiveTransfers activeTransfers = new ActiveTransfers();
  private final SlowdownGauge gauge = new SlowdownGauge();

  public ReadQueue(ReadYield yield, long nowNanos) {
    super(nowNanos);
    this.yield = yield;
    this.heartbeatAtNanos = nowNanos - 2 * yield.heartbeatNanos;
  }

  /**
   * Takes in the node's latest heartbeat, unless it is known already.
   *
   * @param describedReadNanos a block's time at the rate of all the disks together
   */
  public final void observe(long atNanos, int transferCount, long describedReadNanos, int disks) {
    if (atNanos > heartbeatAtNanos) {
      correct(atNanos, transferCount, describedReadNanos, disks);
    }
  }

  /** The blocks that readers on other machines are thought to have read here, in all. */
  public final synchronized double remoteReads() {
    return remoteReads;
  }

  /** Whether a recent heartbeat showed more transfers at work than the node has disks. */
  boolean isBacklogged() {
    return backlogged;
  }

  long readNanos(long describedReadNanos) {
    return (long) (describedReadNanos * slowdown);
  }

  @Override
  final long assign(long describedReadNanos, boolean local, long nowNanos) {
    long work = (long) (readNanos(describedReadNanos) * yield.value());
    addWork(work, nowNanos);
    (local ? ASSIGNED_LOCALLY : ASSIGNED_REMOTELY).incrementAndGet(this);
    return work;
  }

  @Override
  final void withdraw(long describedReadNanos, long workNanos, boolean local) {
    removeWork(workNanos);
    (local ? ASSIGNED_LOCALLY : ASSIGNED_REMOTELY).decrementAndGet(this);
  }

  private synchronized void correct(
      long atNanos, int transferCount, long describedReadNanos, int disks) {
    if (atNanos <= heartbeatAtNanos) {
      return;
    }
    double heartbeats = (double) (atNanos - heartbeatAtNanos) / yield.heartbeatNanos;
    double capacity =
        Math.min(heartbeats, MAX_HEARTBEATS_EXPLAINED) * yield.heartbeatNanos / describedReadNanos;
    int remote = Math.max(0, ASSIGNED_REMOTELY.getAndSet(this, 0));
    int assignments = remote + Math.max(0, ASSIGNED_LOCALLY.getAndSet(this, 0));

    double before = heartbeats <= MAX_HEARTBEATS_EXPLAINED ? transfers : 0;
    transfers = activeTransfers.update(transferCount, assignments, remote, heartbeats);

    backlogged = Math.max(before, transfers) > disks;
    slowdown =
        gauge.learn(
            before,
            transfers,
            assignments * yield.value(),
            remote * yield.value(),
            capacity * disksAtWork(Math.max(1, (before + transfers) / 2), disks),
            heartbeats);
    double busy = (busyPart(before, disks) + busyPart(transfers, disks)) / 2;
    yield.add(assignments, transfers - before + busy * capacity, atNanos);
    remoteReads += remote * yield.value();

    double readNanos = (double) readNanos(describedReadNanos);
    double least = Math.max(0, transfers - 1) * LEAST_WORK_PER_TRANSFER * readNanos;
    limitWait(atNanos, least, transfers * readNanos);
    heartbeatAtNanos = atNanos;
  }

  private static double busyPart(double transfers, int disks) {
    return Math.min(1, transfers / BACKLOGGED_TRANSFERS)
        * disksAtWork(Math.max(1, transfers), disks);
  }

  /** Transfers meet disks at random, so some disks idle while others have a queue. */
  private static double disksAtWork(double transfers, int disks) {
    return transfers / (transfers + disks - 1);
  }
}
