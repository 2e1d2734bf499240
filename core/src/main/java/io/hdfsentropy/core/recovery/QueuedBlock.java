package io.hdfsentropy.core.recovery;

import com.google.auto.value.AutoValue;

/** A block that waits for a copy. */
@AutoValue
public abstract class QueuedBlock<B> {
  public abstract B block();

  /** Hadoop's priority level; 0 is the most urgent. */
  public abstract int level();

  public abstract double heat();

  /** Blocks of one wave came together, so none of them overtakes another. */
  abstract long wave();

  abstract long arrival();

  /** Returns an entry for a block that is in no backlog yet. */
  public static <B> QueuedBlock<B> of(B block, int level, double heat) {
    return of(block, level, heat, 0, -1);
  }

  static <B> QueuedBlock<B> of(B block, int level, double heat, long wave, long arrival) {
    return new AutoValue_QueuedBlock<>(block, level, heat, wave, arrival);
  }
}
