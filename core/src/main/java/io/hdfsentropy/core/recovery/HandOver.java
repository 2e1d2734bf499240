package io.hdfsentropy.core.recovery;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The blocks that the ring cannot serve, on their way to Hadoop's own recovery, most urgent first.
 * One that Hadoop refuses waits twice as long each time, or until no other waits, so that hopeless
 * blocks cannot starve the rest. Thread-safe.
 */
public final class HandOver<B> {
  private static final class Try {
    final int level;
    final long take;
    final long pause;

    Try(int level, long take, long pause) {
      this.level = level;
      this.take = take;
      this.pause = pause;
    }
  }

  private final int capacity;
  private final RecoveryBacklog<B> waiting;
  private final Map<B, Try> tries = new HashMap<>();
  private List<QueuedBlock<B>> lastTaken = ImmutableList.of();
  private long takes;

  /** The capacity bounds the blocks that wait, and likewise those that Hadoop has refused. */
  public HandOver(int capacity) {
    this.capacity = capacity;
    this.waiting = new RecoveryBacklog<>(capacity);
  }

  public synchronized void add(B block, int level, double heat) {
    waiting.offer(block, level, heat);
  }

  /**
   * Whether the block is in Hadoop's hands for now. If it still waits, it is updated. If it has
   * become more urgent since Hadoop refused it, it is released at once.
   */
  public synchronized boolean claims(B block, int level, double heat) {
    if (waiting.contains(block)) {
      waiting.offer(block, level, heat);
      return true;
    }
    Try last = tries.get(block);
    return last != null && level >= last.level && takes < last.take + last.pause;
  }

  /** Takes the next blocks for Hadoop. Any of the last batch still queued count as refused. */
  public synchronized ImmutableList<QueuedBlock<B>> take(int count, Predicate<B> isQueued) {
    lastTaken.stream().map(QueuedBlock::block).filter(isQueued.negate()).forEach(tries::remove);
    takes++;
    ImmutableList.Builder<QueuedBlock<B>> builder = ImmutableList.builder();
    Iterators.limit(waiting.turns(), count)
        .forEachRemaining(
            entry -> {
              waiting.serve(entry);
              noteTry(entry);
              builder.add(entry);
            });
    waiting.beginWave();
    if (waiting.size() == 0) {
      tries.clear();
    }
    ImmutableList<QueuedBlock<B>> taken = builder.build();
    lastTaken = taken;
    return taken;
  }

  public synchronized boolean hasWaitingBlocks() {
    return waiting.size() > 0;
  }

  /** Whether Hadoop has refused more blocks than can be remembered. */
  public synchronized boolean isOverwhelmed() {
    return tries.size() >= capacity;
  }

  public synchronized void clear() {
    waiting.clear();
    tries.clear();
    lastTaken = ImmutableList.of();
  }

  private void noteTry(QueuedBlock<B> entry) {
    Try last = tries.get(entry.block());
    if (last != null || !isOverwhelmed()) {
      tries.put(entry.block(), new Try(entry.level(), takes, last == null ? 1 : 2 * last.pause));
    }
  }
}
