package io.hdfsentropy.core.reads;

/**
 * Estimates how many of the transfers in a node's heartbeats are at work. Most are not: the count
 * includes every open connection, and streams such as HBase's stay open for days. So a rise counts
 * only as far as reads that have just begun explain it. Not thread-safe.
 */
public final class ActiveTransfers {
  /** A read shows in the next heartbeat, or a little later if the file has several blocks. */
  private static final double UNSEEN_READS_KEPT = 0.5;

  /** A read that really waits for a disk ends within about three heartbeats. */
  private static final double RECENT_READS_KEPT = 0.7;

  private static final double UNEXPLAINED_TRANSFERS_KEPT = 0.9;

  /** The estimate fades, or idle streams that open among many reads would add up to a queue. */
  private static final double ALL_TRANSFERS_KEPT = 0.99;

  private int lastCount = Integer.MAX_VALUE;
  private double unseenReads;
  private double recentReads;
  private double active;

  /**
   * Takes in one heartbeat, and returns the estimate. All transfers of the first count as idle.
   *
   * @param count the transfers that the heartbeat reports
   * @param begun the most transfers that can have begun to work since the last one that was seen
   * @param remoteReads those of them that are known to come from readers on other machines
   * @param heartbeats the time in between
   */
  public double update(int count, double begun, double remoteReads, double heartbeats) {
    // After a gap, the reads may be of any age.
    double lateHeartbeats = Math.max(0, heartbeats - 2);
    unseenReads =
        unseenReads * Math.pow(UNSEEN_READS_KEPT, heartbeats)
            + begun * Math.pow(UNSEEN_READS_KEPT, lateHeartbeats);
    recentReads =
        recentReads * Math.pow(RECENT_READS_KEPT, heartbeats)
            + remoteReads * Math.pow(RECENT_READS_KEPT, lateHeartbeats);

    double unexplained = Math.max(0, active - recentReads);
    active -= unexplained * (1 - Math.pow(UNEXPLAINED_TRANSFERS_KEPT, heartbeats));
    active *= Math.pow(ALL_TRANSFERS_KEPT, heartbeats);

    double change = Math.min((double) count - lastCount, unseenReads);
    unseenReads -= Math.max(0, change);
    active = Math.max(0, active + change);
    lastCount = count;
    return active;
  }
}
