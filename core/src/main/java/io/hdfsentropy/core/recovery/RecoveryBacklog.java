package io.hdfsentropy.core.recovery;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterables;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The most urgent of the blocks that wait for a copy: by Hadoop's priority level, then hottest
 * first. So that hot blocks that keep arriving cannot starve cold ones, the longest-waiting block
 * of a level gets a turn after every few that overtook it. A block that there is no room for drops
 * out; the caller offers it again later. Not thread-safe.
 */
public final class RecoveryBacklog<B> {
  private static final int OVERTAKINGS_PER_TURN = 7;

  /** The part of the capacity that hot blocks cannot take from those that came before them. */
  private static final int RESERVED_FRACTION = 10;

  private final int capacity;
  private final Map<B, QueuedBlock<B>> entries = new HashMap<>();
  private final NavigableSet<QueuedBlock<B>> hottestFirst =
      new TreeSet<>(
          Comparator.<QueuedBlock<B>>comparingInt(QueuedBlock::level)
              .thenComparingDouble(entry -> -entry.heat())
              .thenComparingLong(QueuedBlock::arrival));
  private final NavigableSet<QueuedBlock<B>> oldestFirst =
      new TreeSet<>(
          Comparator.<QueuedBlock<B>>comparingInt(QueuedBlock::level)
              .thenComparingLong(QueuedBlock::arrival));
  private long waves;
  private long arrivals;
  private int overtakings;

  public RecoveryBacklog(int capacity) {
    checkArgument(capacity >= RESERVED_FRACTION, "capacity too small: %s", capacity);
    this.capacity = capacity;
  }

  /** Blocks that are offered from now on count as later than those before. */
  public void beginWave() {
    waves++;
  }

  /** Adds a block, or updates its level and heat. */
  public void offer(B block, int level, double heat) {
    QueuedBlock<B> known = entries.get(block);
    QueuedBlock<B> entry =
        known == null
            ? QueuedBlock.of(block, level, heat, waves, arrivals++)
            : QueuedBlock.of(block, level, heat, known.wave(), known.arrival());
    remove(block);
    entries.put(block, entry);
    hottestFirst.add(entry);
    oldestFirst.add(entry);
    int reserved = capacity / RESERVED_FRACTION;
    trim(hottestFirst, capacity - reserved, oldestFirst);
    trim(oldestFirst, reserved, hottestFirst);
  }

  /** Iterates in the order in which to try the blocks, which adapts as blocks are served. */
  public Iterator<QueuedBlock<B>> turns() {
    return new Turns();
  }

  /** Removes a block that has had its turn. */
  public void serve(QueuedBlock<B> entry) {
    QueuedBlock<B> oldest = oldestFirst.ceiling(QueuedBlock.of(entry.block(), entry.level(), 0));
    if (oldest != null && oldest.level() == entry.level()) {
      overtakings = entry.wave() > oldest.wave() ? overtakings + 1 : 0;
    }
    remove(entry.block());
  }

  public void remove(B block) {
    QueuedBlock<B> entry = entries.remove(block);
    if (entry != null) {
      hottestFirst.remove(entry);
      oldestFirst.remove(entry);
    }
  }

  public int size() {
    return entries.size();
  }

  public void clear() {
    entries.clear();
    hottestFirst.clear();
    oldestFirst.clear();
    overtakings = 0;
  }

  boolean contains(B block) {
    return entries.containsKey(block);
  }

  private void trim(NavigableSet<QueuedBlock<B>> order, int size, Set<QueuedBlock<B>> otherOrder) {
    if (order.size() > size) {
      QueuedBlock<B> last = requireNonNull(order.pollLast());
      if (!otherOrder.contains(last)) {
        entries.remove(last.block());
      }
    }
  }

  private final class Turns extends AbstractIterator<QueuedBlock<B>> {
    private final Set<B> given = new HashSet<>();
    private @Nullable QueuedBlock<B> lastHot;
    private @Nullable QueuedBlock<B> lastOld;
    private boolean oldWentLast;

    @Override
    protected @Nullable QueuedBlock<B> computeNext() {
      for (QueuedBlock<B> entry = step(); entry != null; entry = step()) {
        if (given.add(entry.block())) {
          return entry;
        }
        // A repeat does not use up the old blocks' turn.
        oldWentLast = false;
      }
      return endOfData();
    }

    /** Old blocks that are due but have to wait alternate with hot ones, and so hold none up. */
    private @Nullable QueuedBlock<B> step() {
      QueuedBlock<B> hot = after(lastHot, hottestFirst);
      QueuedBlock<B> old = after(lastOld, oldestFirst);
      boolean oldIsDue = overtakings >= OVERTAKINGS_PER_TURN && !oldWentLast;
      oldWentLast =
          old != null
              && (hot == null
                  || old.level() < hot.level()
                  || (old.level() == hot.level() && oldIsDue));
      if (oldWentLast) {
        lastOld = old;
        return old;
      }
      if (hot != null) {
        lastHot = hot;
      }
      return hot;
    }

    private @Nullable QueuedBlock<B> after(
        @Nullable QueuedBlock<B> last, NavigableSet<QueuedBlock<B>> order) {
      return last == null ? Iterables.getFirst(order, null) : order.higher(last);
    }
  }
}
