package io.hdfsentropy.core.pacing;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * The harm that received replicas have yet to do. A replica can lie in the page cache for half a
 * minute, and is then written in one go. Harm is in clients kept waiting, times milliseconds.
 */
final class WriteBacks {
  /** By default, Linux writes a page back 30 seconds after it changed, and looks every 5. */
  static final long LONGEST_DELAY_MILLIS = 35_000;

  private static final long SHORTEST_DELAY_MILLIS = 30_000;

  /** After that delay, the kernel's next look and the next sample take about this long. */
  private static final double SHOWING_MILLIS = 8_000;

  /** No block weighs more, whatever a disks file of mere ratios says. */
  private static final double MOST_MILLIS = 20_000;

  private static final class Pending {
    final long dueAtMillis;
    final double harmMillis;

    Pending(long dueAtMillis, double harmMillis) {
      this.dueAtMillis = dueAtMillis;
      this.harmMillis = harmMillis;
    }
  }

  private final Queue<Pending> pending = new ArrayDeque<>();
  private double outstandingMillis;
  private double showingMillis;
  private long takenAtMillis;

  /** Notes a replica that a node has received, and returns the harm of writing it. */
  double add(NodeActivity target, long bytes, long tookMillis, long nowMillis) {
    double harmMillis =
        target.clientsOfADisk() * Math.min(MOST_MILLIS, waitingMillis(target, bytes, tookMillis));
    pending.add(new Pending(nowMillis + SHORTEST_DELAY_MILLIS, harmMillis));
    outstandingMillis += harmMillis;
    return harmMillis;
  }

  /** The harm that has not been taken yet. */
  double outstandingMillis() {
    return outstandingMillis;
  }

  /** Returns the harm that the reads are expected to have shown since the last call. */
  double takeDue(long nowMillis) {
    while (!pending.isEmpty() && pending.element().dueAtMillis <= nowMillis) {
      showingMillis += pending.remove().harmMillis;
    }
    double shown =
        showingMillis * Math.min(1, (double) (nowMillis - takenAtMillis) / SHOWING_MILLIS);
    showingMillis -= shown;
    outstandingMillis -= shown;
    takenAtMillis = nowMillis;
    return shown;
  }

  private static double waitingMillis(NodeActivity target, long bytes, long tookMillis) {
    // This is 0 where the rate is not known.
    double writeMillis = 1000 * (double) bytes / target.role.diskBytesPerSecond();
    if (target.baseline.reads() == 0) {
      // No timed read could refute a guess, so only what the cache has hidden for certain counts.
      return Math.max(0, writeMillis - (double) tookMillis);
    }
    if (writeMillis == 0) {
      return (double) tookMillis;
    }
    // A read that arrives meanwhile waits for half of the write, however short it is itself. On
    // kernel disks, the queue that this leaves behind costs about as much again.
    double readMillis = 1000 * target.baseline.meanReadSeconds();
    return writeMillis * Math.max(1, writeMillis / readMillis);
  }
}
