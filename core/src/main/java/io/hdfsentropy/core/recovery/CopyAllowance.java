package io.hdfsentropy.core.recovery;

import java.time.Duration;

/**
 * The bytes that one node may still send and receive for recovery. It refills at a set rate, and a
 * copy may overdraw it, so that no block is too large. Not thread-safe.
 */
public final class CopyAllowance {
  private final double bytesPerMilli;
  private final double maxBytes;
  private double bytes;
  private long refilledAtMillis;

  /** Orders travel by heartbeat, so the allowance saves up for one heartbeat and no longer. */
  public CopyAllowance(long bytesPerSecond, Duration heartbeat, long nowMillis) {
    this.bytesPerMilli = bytesPerSecond / 1000.0;
    this.maxBytes = bytesPerMilli * heartbeat.toMillis();
    this.bytes = maxBytes;
    this.refilledAtMillis = nowMillis;
  }

  /** Refills the allowance and returns what is left, which is negative while it is overdrawn. */
  public long bytesLeft(long nowMillis) {
    bytes = Math.min(maxBytes, bytes + (nowMillis - refilledAtMillis) * bytesPerMilli);
    refilledAtMillis = nowMillis;
    return (long) bytes;
  }

  public void spend(long copyBytes) {
    bytes -= (double) copyBytes;
  }
}
