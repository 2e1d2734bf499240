package io.hdfsentropy.support.page;

import static java.util.concurrent.TimeUnit.MINUTES;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableListMultimap;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** H/Hmax of each storage type, once a minute for a day. Not thread-safe. */
public final class EntropyHistory {
  private static final long MINUTE_MILLIS = 60_000;
  private static final int MINUTES = 24 * 60;

  @AutoValue
  public abstract static class Point {
    abstract long millis();

    abstract double ratio();
  }

  private final Map<String, Deque<Point>> points = new HashMap<>();

  /** Overwrites the newest point until that lies a minute after the one before it. */
  public void record(String storageType, long nowMillis, double ratio) {
    Deque<Point> line = points.computeIfAbsent(storageType, type -> new ArrayDeque<>());
    if (line.size() >= 2) {
      Point newest = line.removeLast();
      if (newest.millis() - line.getLast().millis() >= MINUTE_MILLIS) {
        line.add(newest);
      }
    }
    line.add(new AutoValue_EntropyHistory_Point(nowMillis, ratio));
    if (line.size() > MINUTES) {
      line.removeFirst();
    }
  }

  public boolean hasBegun(String storageType) {
    return points.containsKey(storageType);
  }

  public ImmutableListMultimap<String, Point> snapshot() {
    ImmutableListMultimap.Builder<String, Point> copy = ImmutableListMultimap.builder();
    points.forEach(copy::putAll);
    return copy.build();
  }
}
