package io.hdfsentropy.core.heat;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.collect.Ordering;
import com.google.common.primitives.Ints;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How much each file is read: a moving average, over periods, of its share of all accesses. The
 * table is bounded and forgets the coldest files first. Thread-safe.
 */
public final class HeatTable {
  /** Evicting in bulk makes the sort cheap per access. */
  private static final int EVICTED_FRACTION = 4;

  private static final class FileHeat {
    double lastHeat;
    long accesses;
    int accessesInLastPeriod;
    int lastingAccesses;
  }

  private final double alpha;
  private final int maxFiles;

  /** In order of arrival, so that among equally cold files the newest get time to warm up. */
  private final Map<Long, FileHeat> files = new LinkedHashMap<>();

  private long accesses;
  private long lastAccesses;
  private long lastingAccesses;

  /** Alpha is the weight of the latest period (a). */
  public HeatTable(double alpha, int maxFiles) {
    checkArgument(alpha > 0 && alpha <= 1, "alpha out of range: %s", alpha);
    checkArgument(maxFiles >= EVICTED_FRACTION, "table too small: %s", maxFiles);
    this.alpha = alpha;
    this.maxFiles = maxFiles;
  }

  public synchronized void record(long fileId, int count) {
    checkArgument(count > 0, "count must be positive: %s", count);
    if (files.size() >= maxFiles && !files.containsKey(fileId)) {
      evictColdest();
    }
    files.computeIfAbsent(fileId, id -> new FileHeat()).accesses += count;
    accesses += count;
  }

  /** The heat at the end of the last period, plus what the open period has added so far. */
  public synchronized double heatOf(long fileId) {
    FileHeat file = files.get(fileId);
    return file == null ? 0 : heatOf(file);
  }

  public synchronized void closePeriod() {
    for (FileHeat file : files.values()) {
      file.lastHeat = alpha * file.accesses / Math.max(1, accesses) + (1 - alpha) * file.lastHeat;
      int inThisPeriod = Ints.saturatedCast(file.accesses);
      file.lastingAccesses = Math.min(inThisPeriod, file.accessesInLastPeriod);
      file.accessesInLastPeriod = inThisPeriod;
      file.accesses = 0;
    }
    files.values().removeIf(file -> file.lastHeat < Double.MIN_NORMAL);
    lastingAccesses = Math.min(accesses, lastAccesses);
    lastAccesses = accesses;
    accesses = 0;
  }

  /** File IDs with their heat, hottest first. */
  public synchronized ImmutableMap<Long, Double> hottest(int count) {
    return greatest(Maps.<Long, FileHeat, Double>transformValues(files, this::heatOf), count);
  }

  /**
   * File IDs with the fewer of their accesses in the last two periods, most first; a burst counts
   * for nothing.
   */
  public synchronized ImmutableMap<Long, Integer> lastinglyHottest(int count) {
    Map<Long, Integer> lasting =
        Maps.filterValues(
            Maps.transformValues(files, file -> file.lastingAccesses), accessed -> accessed > 0);
    return greatest(lasting, count);
  }

  /** The same for all files together. */
  public synchronized long lastingAccesses() {
    return lastingAccesses;
  }

  public synchronized int size() {
    return files.size();
  }

  private static <V extends Comparable<V>> ImmutableMap<Long, V> greatest(
      Map<Long, V> byFile, int count) {
    return ImmutableMap.copyOf(
        Ordering.from(Map.Entry.<Long, V>comparingByValue())
            .greatestOf(byFile.entrySet().iterator(), count));
  }

  private double heatOf(FileHeat file) {
    // Judged against a whole period, or a period's first access would be all of its accesses.
    return file.lastHeat + alpha * file.accesses / Math.max(1, Math.max(accesses, lastAccesses));
  }

  private void evictColdest() {
    int kept = maxFiles - maxFiles / EVICTED_FRACTION;
    // Sorted, since Guava's quickselect takes quadratic time over a flood of equal heats.
    double limit =
        files.values().stream().mapToDouble(this::heatOf).sorted().toArray()[files.size() - kept];
    files.values().removeIf(file -> heatOf(file) < limit);
    for (Iterator<FileHeat> oldest = files.values().iterator();
        files.size() > kept && oldest.hasNext(); ) {
      if (heatOf(oldest.next()) <= limit) {
        oldest.remove();
      }
    }
  }
}
