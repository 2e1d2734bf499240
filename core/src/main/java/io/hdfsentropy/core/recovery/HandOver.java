package io.hdfsentropy.core.recovery;

import com.google.common.collect.ImmutableList;
import java.util.HashMap;
import java.util.Map;

/**
 * The blocks that the ring cannot serve, on their way to Hadoop's own recovery. They go most urgent
 * first, and each gets one try per cycle, so that hopeless ones cannot starve the rest.
 * Thread-safe.
 */
public final class HandOver<B> {
  private final int capacity;
  private final RecoveryBacklog<B> waiting;

  /** With the level at which each was tried. */
  private final Map<B, Integer> triedThisCycle = new HashMap<>();

  public HandOver(int capacity) {
    this.capacity = capacity;
    this.waiting = new RecoveryBacklog<>(capacity);
  }

  public synchronized void add(B block, int level, double heat) {
    if (!isFull()) {
      waiting.offer(block, level, heat);
    }
  }

  /**
   * Whether the block is in Hadoop's hands for this cycle. If it still waits, it is updated. If it
   * has become more urgent since its try, it is released, so that it need not wait for the cycle.
   */
  public synchronized boolean claims(B block, int level, double heat) {
    if (waiting.contains(block)) {
      waiting.offer(block, level, heat);
      return true;
    }
    return triedThisCycle.computeIfPresent(
            block, (key, triedAt) -> level < triedAt ? null : triedAt)
        != null;
  }

  public synchronized ImmutableList<RecoveryBacklog.Entry<B>> take(int count) {
    ImmutableList<RecoveryBacklog.Entry<B>> taken = waiting.mostUrgent(count);
    for (RecoveryBacklog.Entry<B> entry : taken) {
      waiting.remove(entry.block());
      triedThisCycle.put(entry.block(), entry.level());
    }
    if (waiting.size() == 0) {
      triedThisCycle.clear();
    }
    return taken;
  }

  public synchronized boolean isFull() {
    return waiting.size() + triedThisCycle.size() >= capacity;
  }

  public synchronized void clear() {
    waiting.clear();
    triedThisCycle.clear();
  }
}
