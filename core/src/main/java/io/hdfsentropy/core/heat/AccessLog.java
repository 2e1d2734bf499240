package io.hdfsentropy.core.heat;

import com.google.common.math.IntMath;
import com.google.common.primitives.Longs;
import java.util.HashMap;
import java.util.Map;

/**
 * The latest accesses to files, for readers that each remember how far they have come. One that
 * falls too far behind misses the oldest. Thread-safe.
 */
public final class AccessLog {
  /** The accesses by file ID, and the position from which to go on. */
  public static final class Excerpt {
    public final Map<Long, Integer> accesses;
    public final long end;

    private Excerpt(Map<Long, Integer> accesses, long end) {
      this.accesses = accesses;
      this.end = end;
    }
  }

  private final long[] fileIds;
  private final int[] counts;
  private long end;

  public AccessLog(int capacity) {
    this.fileIds = new long[capacity];
    this.counts = new int[capacity];
  }

  public synchronized void add(long fileId, int count) {
    int slot = (int) (end++ % fileIds.length);
    fileIds[slot] = fileId;
    counts[slot] = count;
  }

  public synchronized long end() {
    return end;
  }

  /** Stops early once it has this many files. */
  public synchronized Excerpt since(long position, int maxFiles) {
    Map<Long, Integer> accesses = new HashMap<>();
    long next = Longs.constrainToRange(position, Math.max(0, end - fileIds.length), end);
    for (; next < end && accesses.size() < maxFiles; next++) {
      int slot = (int) (next % fileIds.length);
      accesses.merge(fileIds[slot], counts[slot], IntMath::saturatedAdd);
    }
    return new Excerpt(accesses, next);
  }
}
