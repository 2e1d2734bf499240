package io.hdfsentropy.core.recovery;

import java.time.Duration;

/**
 * Whether a node serves clients. A heartbeat finds one at work on a lightly loaded node only now
 * and then, so that is remembered for a while, but only as long as reads go on beginning. Not
 * thread-safe.
 */
public final class ClientPresence {
  private static final int HEARTBEATS_AFTER_A_SIGHTING = 20;
  private static final int HEARTBEATS_AFTER_A_READ = 2;

  private final long heartbeatMillis;
  private long sightedUntilMillis = Long.MIN_VALUE;
  private long readUntilMillis = Long.MIN_VALUE;

  public ClientPresence(Duration heartbeat) {
    this.heartbeatMillis = heartbeat.toMillis();
  }

  public void noteClientAtWork(long nowMillis) {
    sightedUntilMillis = nowMillis + HEARTBEATS_AFTER_A_SIGHTING * heartbeatMillis;
    noteReadBegun(nowMillis);
  }

  public void noteReadBegun(long nowMillis) {
    readUntilMillis = nowMillis + HEARTBEATS_AFTER_A_READ * heartbeatMillis;
  }

  public boolean isPresent(long nowMillis) {
    return nowMillis < Math.min(sightedUntilMillis, readUntilMillis);
  }
}
