package io.hdfsentropy.core.heat;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Comparator.comparingDouble;

import java.util.HashMap;
import java.util.Map;

/**
 * How much each file is read: a moving average, over periods, of its share of all accesses. The
 * table is bounded and forgets the coldest files first. Not thread-safe.
 */
public final class HeatTable {
  /** Evicting in bulk makes the sort cheap per access. */
  private static final int EVICTED_FRACTION = 4;

  private static final class FileHeat {
    double lastHeat;
    long accesses;
  }

  private final double alpha;
  private final int maxFiles;
  private final Map<Long, FileHeat> files = new HashMap<>();
  private long accesses;
  private long lastAccesses;

  /** Alpha is the weight of the latest period (a). */
  public HeatTable(double alpha, int maxFiles) {
    checkArgument(alpha > 0 && alpha <= 1, "alpha out of range: %s", alpha);
    checkArgument(maxFiles >= EVICTED_FRACTION, "table too small: %s", maxFiles);
    this.alpha = alpha;
    this.maxFiles = maxFiles;
  }

  public void record(long fileId, int count) {
    checkArgument(count > 0, "count must be positive: %s", count);
    if (files.size() >= maxFiles && !files.containsKey(fileId)) {
      evictColdest();
    }
    files.computeIfAbsent(fileId, id -> new FileHeat()).accesses += count;
    accesses += count;
  }

  /** The heat at the end of the last period, plus what the open period has added so far. */
  public double heatOf(long fileId) {
    FileHeat file = files.get(fileId);
    return file == null ? 0 : heatOf(file);
  }

  public void closePeriod() {
    for (FileHeat file : files.values()) {
      file.lastHeat = alpha * file.accesses / Math.max(1, accesses) + (1 - alpha) * file.lastHeat;
      file.accesses = 0;
    }
    files.values().removeIf(file -> file.lastHeat < Double.MIN_NORMAL);
    lastAccesses = accesses;
    accesses = 0;
  }

  public int size() {
    return files.size();
  }

  private double heatOf(FileHeat file) {
    // Judged against a whole period, or a period's first access would be all of its accesses.
    return file.lastHeat + alpha * file.accesses / Math.max(1, Math.max(accesses, lastAccesses));
  }

  private void evictColdest() {
    files.entrySet().stream()
        .sorted(comparingDouble(entry -> heatOf(entry.getValue())))
        .limit(maxFiles / EVICTED_FRACTION)
        .map(Map.Entry::getKey)
        .collect(toImmutableList())
        .forEach(files::remove);
  }
}
