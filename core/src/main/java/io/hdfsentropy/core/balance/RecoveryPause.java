package io.hdfsentropy.core.balance;

import java.time.Duration;

/**
 * Decides when moving should pause for recovery. Blocks whose number has stopped falling count as
 * beyond repair, so that they cannot hold the balancer up for ever.
 */
public final class RecoveryPause {
  private final long ordinaryBlocks;
  private final long patienceMillis;
  private long beyondRepair;
  private boolean paused;
  private long fewestSeen;
  private long fellAtMillis;

  /** Up to the ordinary number of blocks start no pause, as a busy cluster always has a few. */
  public RecoveryPause(long ordinaryBlocks, Duration patience) {
    this.ordinaryBlocks = ordinaryBlocks;
    this.patienceMillis = patience.toMillis();
  }

  /** Decides from the number of blocks that lack a replica now. */
  public boolean shouldPause(long queuedBlocks, long nowMillis) {
    beyondRepair = Math.min(beyondRepair, queuedBlocks);
    boolean newWork = queuedBlocks > (paused ? fewestSeen : beyondRepair) + ordinaryBlocks;
    if (newWork || (paused && queuedBlocks < fewestSeen)) {
      paused = true;
      fewestSeen = queuedBlocks;
      fellAtMillis = nowMillis;
    }
    if (paused && (queuedBlocks == beyondRepair || nowMillis - fellAtMillis >= patienceMillis)) {
      paused = false;
      beyondRepair = queuedBlocks;
    }
    return paused;
  }
}
