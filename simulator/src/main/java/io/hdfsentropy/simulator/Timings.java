package io.hdfsentropy.simulator;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.Multiset;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;

/** How long each kind of decision took. Nothing that is simulated depends on it. */
final class Timings {
  private final Map<Decision, Long> nanos = new EnumMap<>(Decision.class);
  private final Multiset<Decision> counts = EnumMultiset.create(Decision.class);

  <T> T time(Decision decision, Supplier<T> call) {
    long start = System.nanoTime();
    T result = call.get();
    add(decision, System.nanoTime() - start, 1);
    return result;
  }

  void add(Decision decision, long elapsedNanos, int count) {
    nanos.merge(decision, elapsedNanos, Long::sum);
    counts.add(decision, count);
  }

  double meanMicros(Decision decision) {
    return nanos.getOrDefault(decision, 0L) / 1e3 / counts.count(decision);
  }
}
