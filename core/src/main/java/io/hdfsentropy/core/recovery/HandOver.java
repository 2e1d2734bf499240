package io.hdfsentropy.core.recovery;

import com.google.common.collect.ImmutableList;
import java.util.HashSet;
import java.util.Set;

/**
 * The blocks that the ring cannot serve, on their way to Hadoop's own recovery. They go most urgent
 * first, and each gets one try per cycle, so that hopeless ones cannot starve the rest.
 * Thread-safe.
 */
public final class HandOver<B> {
  private final int capacity;
  private final RecoveryBacklog<B> waiting;
  private final Set<B> triedThisCycle = new HashSet<>();

  public HandOver(int capacity) {
    this.capacity = capacity;
    this.waiting = new RecoveryBacklog<>(capacity);
  }

  public synchronized void add(B block, int level, double heat) {
    if (!isFull()) {
      waiting.offer(block, level, heat);
    }
  }

  /** Whether the block is in Hadoop's hands for this cycle; if it still waits, it is updated. */
  public synchronized boolean claims(B block, int level, double heat) {
    if (waiting.contains(block)) {
      waiting.offer(block, level, heat);
      return true;
    }
    return triedThisCycle.contains(block);
  }

  public synchronized ImmutableList<RecoveryBacklog.Entry<B>> take(int count) {
    ImmutableList<RecoveryBacklog.Entry<B>> taken = waiting.mostUrgent(count);
    for (RecoveryBacklog.Entry<B> entry : taken) {
      waiting.remove(entry.block());
      triedThisCycle.add(entry.block());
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
