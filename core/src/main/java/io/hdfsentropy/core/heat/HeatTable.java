package io.hdfsentropy.core.heat;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.collect.Ordering;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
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

  /** The files stay in order of arrival, so that of equally cold ones the oldest is evicted. */
  private final Map<Long, FileHeat> files = new LinkedHashMap<>();

  private long accesses;
  private long lastAccesses;
  private long accessesElsewhere;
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
    entryOf(fileId).accesses += count;
    accesses += count;
  }

  /**
   * Takes in heat that was counted elsewhere or earlier. Much of it is from the same accesses as
   * this table's, so each file keeps the higher of the two.
   */
  public void raiseTo(HeatSnapshot other, long periodsAgo) {
    double left = Math.pow(1 - alpha, (double) periodsAgo);
    synchronized (this) {
      accessesElsewhere = Math.max(accessesElsewhere, (long) (left * other.accesses));
    }
    other.heats.forEach((fileId, heat) -> raiseTo(fileId, left * heat));
  }

  /** The heat of every file, in no order. It is at most 1, which only an open period can pass. */
  public synchronized HeatSnapshot snapshot() {
    return new HeatSnapshot(
        Maps.transformValues(files, file -> Math.min(1, heatOf(file))), accessesOfAPeriod());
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
    accessesElsewhere = 0;
    accesses = 0;
  }

  /** File IDs with their heat, hottest first. */
  public synchronized ImmutableMap<Long, Double> hottest(int count) {
    return greatest(Maps.<Long, FileHeat, Double>transformValues(files, this::heatOf), count);
  }

  /** Ranks file IDs by the lower of their last two periods' accesses, so bursts do not count. */
  public synchronized ImmutableMap<Long, Integer> lastinglyHottest(int count) {
    Map<Long, Integer> lasting =
        Maps.filterValues(
            Maps.transformValues(files, file -> file.lastingAccesses), accessed -> accessed > 0);
    return greatest(lasting, count);
  }

  /** Returns the accesses to all files in the quieter of the last two periods. */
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

  private synchronized void raiseTo(long fileId, double heat) {
    double rise = heat - heatOf(fileId);
    if (rise >= Double.MIN_NORMAL) {
      entryOf(fileId).lastHeat += rise;
    }
  }

  private FileHeat entryOf(long fileId) {
    if (files.size() >= maxFiles && !files.containsKey(fileId)) {
      evictColdest();
    }
    return files.computeIfAbsent(fileId, id -> new FileHeat());
  }

  private double heatOf(FileHeat file) {
    return file.lastHeat + alpha * file.accesses / Math.max(1, accessesOfAPeriod());
  }

  /** This is at least the last period's total, or a first access would count as 100%. */
  private long accessesOfAPeriod() {
    return Longs.max(accesses, lastAccesses, accessesElsewhere);
  }

  private void evictColdest() {
    int kept = maxFiles - maxFiles / EVICTED_FRACTION;
    // This sorts, since Guava's quickselect takes quadratic time over many equal heats.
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
