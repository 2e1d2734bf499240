package io.hdfsentropy.core.recovery;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The most urgent of the blocks that wait for a copy: by Hadoop's priority level, then hottest
 * first, then in order of arrival. When it is full, the least urgent block drops out; the caller
 * offers that one again later. Not thread-safe.
 */
public final class RecoveryBacklog<B> {
  /** A waiting block. */
  @AutoValue
  public abstract static class Entry<B> {
    public abstract B block();

    /** Hadoop's priority level; 0 is the most urgent. */
    public abstract int level();

    public abstract double heat();

    abstract long arrival();

    /** An entry that is in no backlog. */
    public static <B> Entry<B> of(B block, int level, double heat) {
      return new AutoValue_RecoveryBacklog_Entry<>(block, level, heat, 0);
    }
  }

  private final int capacity;
  private final Map<B, Entry<B>> entries = new HashMap<>();
  private final NavigableSet<Entry<B>> urgentFirst =
      new TreeSet<>(
          Comparator.<Entry<B>>comparingInt(Entry::level)
              .thenComparingDouble(entry -> -entry.heat())
              .thenComparingLong(Entry::arrival));
  private long arrivals;

  public RecoveryBacklog(int capacity) {
    checkArgument(capacity > 0, "capacity must be positive: %s", capacity);
    this.capacity = capacity;
  }

  /** Adds a block, or updates its level and heat. */
  public void offer(B block, int level, double heat) {
    Entry<B> known = entries.get(block);
    Entry<B> entry =
        new AutoValue_RecoveryBacklog_Entry<>(
            block, level, heat, known == null ? arrivals++ : known.arrival());
    if (entry.equals(known)) {
      return;
    }
    remove(block);
    entries.put(block, entry);
    urgentFirst.add(entry);
    if (entries.size() > capacity) {
      remove(urgentFirst.last().block());
    }
  }

  public ImmutableList<Entry<B>> mostUrgent(int count) {
    return ImmutableList.copyOf(Iterables.limit(urgentFirst, count));
  }

  public void remove(B block) {
    Entry<B> entry = entries.remove(block);
    if (entry != null) {
      urgentFirst.remove(entry);
    }
  }

  public boolean contains(B block) {
    return entries.containsKey(block);
  }

  public int size() {
    return entries.size();
  }

  public void clear() {
    entries.clear();
    urgentFirst.clear();
  }
}
