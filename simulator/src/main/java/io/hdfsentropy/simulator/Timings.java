package io.hdfsentropy.simulator;

import java.util.EnumMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Supplier;

/** How long each kind of decision took. Nothing that is simulated depends on it. */
final class Timings {
  private final Map<Decision, LongSummaryStatistics> nanos = new EnumMap<>(Decision.class);

  <T> T time(Decision decision, Supplier<T> call) {
    long start = System.nanoTime();
    T result = call.get();
    long elapsed = System.nanoTime() - start;
    nanosOf(decision).accept(elapsed);
    return result;
  }

  double meanMicros(Decision decision) {
    return nanosOf(decision).getAverage() / 1e3;
  }

  private LongSummaryStatistics nanosOf(Decision decision) {
    return nanos.computeIfAbsent(decision, key -> new LongSummaryStatistics());
  }
}
