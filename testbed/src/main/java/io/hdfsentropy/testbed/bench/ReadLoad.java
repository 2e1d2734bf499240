package io.hdfsentropy.testbed.bench;

import com.google.common.collect.Lists;
import io.hdfsentropy.testbed.RandomArrivals;
import java.time.Duration;
import java.util.List;
import java.util.function.LongToDoubleFunction;

/** How hard short reads press on an {@link UnbalancedCluster}. */
enum ReadLoad {
  LIGHT,
  HEAVY,
  /** Light and heavy take turns. */
  SHIFTING;

  static final Duration TURN = Duration.ofSeconds(10);

  /** The slow disks are then busy for more than half of the time. */
  private static final double HEAVY_OVER_LIGHT = 7.0 / 3;

  /** The reads a second at each time of {@link System#nanoTime}, from now on. */
  LongToDoubleFunction rates(UnbalancedCluster cluster) {
    long start = System.nanoTime();
    return nanos -> {
      boolean isHeavy =
          this == HEAVY || (this == SHIFTING && (nanos - start) / TURN.toNanos() % 2 == 1);
      return cluster.lightReadsPerSecond * (isHeavy ? HEAVY_OVER_LIGHT : 1);
    };
  }

  /** Long enough for a steady mean at each of its rates. */
  Duration timeForALevel() {
    return this == SHIFTING ? TURN.multipliedBy(2) : TURN;
  }

  /** Lets the readers run. What is awaited is the time itself. */
  static void letRun(Duration time) throws InterruptedException {
    Thread.sleep(time.toMillis());
  }

  static List<RandomArrivals.Read> between(
      List<RandomArrivals.Read> reads, long fromNanos, long toNanos) {
    return reads.stream()
        .filter(read -> read.arrivedAtNanos() >= fromNanos && read.arrivedAtNanos() < toNanos)
        .toList();
  }

  static double meanSeconds(List<RandomArrivals.Read> reads) {
    return Results.meanSeconds(Lists.transform(reads, RandomArrivals.Read::responseTime));
  }
}
