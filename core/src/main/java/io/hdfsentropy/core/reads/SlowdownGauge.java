package io.hdfsentropy.core.reads;

import static io.hdfsentropy.core.reads.ReadQueue.BACKLOGGED_TRANSFERS;
import static io.hdfsentropy.core.reads.ReadQueue.MAX_HEARTBEATS_EXPLAINED;
import static io.hdfsentropy.core.reads.WorkQueue.LEAST_WORK_PER_TRANSFER;

/** Learns from a node's heartbeats how many times slower it is than described. Not thread-safe. */
final class SlowdownGauge {
  private static final double SPEED_HALF_LIFE_HEARTBEATS = 3;

  private static final double MAX_SLOWDOWN = 8;

  /** A finished read may leave its connection open, and so look unserved. */
  private static final double HEARTBEATS_OF_IDLE_CONNECTIONS = 0.5;

  /** Counts this small are noisy, so a lesser slowdown is not believed. */
  private static final double MIN_SLOWDOWN = 1.3;

  private double readsAssigned;
  private double readsServed;
  private double readsExpected;
  private double slowdown = 1;

  /**
   * Takes in one heartbeat, and returns the slowdown.
   *
   * @param before the transfers at the last heartbeat that was seen
   * @param transfers the transfers at this one
   * @param assigned the reads that the node was given in between
   * @param remote those of them that came from other machines, and so can be steered away
   * @param capacity the reads that it could serve in between, if it were as described
   * @param heartbeats the time in between
   */
  double learn(
      double before,
      double transfers,
      double assigned,
      double remote,
      double capacity,
      double heartbeats) {
    double kept = Math.pow(0.5, heartbeats / SPEED_HALF_LIFE_HEARTBEATS);
    readsServed *= kept;
    readsExpected *= kept;
    // This fades more slowly than the rest, since a slow node takes long to serve its reads.
    readsAssigned = Math.sqrt(kept) * readsAssigned + remote;
    // Writers and slow consumers also hold transfers open; only our own backlog shows the speed.
    if (transfers >= BACKLOGGED_TRANSFERS
        && readsAssigned >= LEAST_WORK_PER_TRANSFER * transfers
        && before + assigned >= capacity / slowdown) {
      readsServed += Math.max(0, before + assigned - transfers);
      readsExpected += before >= BACKLOGGED_TRANSFERS ? capacity : capacity / 2;
    }
    double idleConnections =
        Math.max(
            1,
            HEARTBEATS_OF_IDLE_CONNECTIONS
                * capacity
                / Math.min(heartbeats, MAX_HEARTBEATS_EXPLAINED));
    double measured = readsExpected / (readsServed + idleConnections);
    slowdown = measured < MIN_SLOWDOWN ? 1 : Math.min(measured, MAX_SLOWDOWN);
    return slowdown;
  }
}
