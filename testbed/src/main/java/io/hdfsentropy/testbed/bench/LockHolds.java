package io.hdfsentropy.testbed.bench;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.metrics2.lib.MutableRatesWithAggregation;

/**
 * The holds of the namesystem lock, for reading or writing, by Hadoop's recovery and by all of the
 * product. Hadoop times every hold but keeps no percentiles, so this stands in for its metric.
 */
final class LockHolds extends MutableRatesWithAggregation {
  private final Queue<Duration> holds = new ConcurrentLinkedQueue<>();

  /** Needs dfs.namenode.lock.detailed-metrics.enabled. */
  static LockHolds of(FSNamesystem namesystem) throws IllegalAccessException {
    LockHolds holds = new LockHolds();
    FieldUtils.writeField(
        FieldUtils.readField(namesystem, "fsLock", true), "detailedHoldTimeMetrics", holds, true);
    return holds;
  }

  @Override
  public void add(String name, long nanos) {
    if (name.contains("HdfsEntropy") || name.contains("ReconstructionWork")) {
      holds.add(Duration.ofNanos(nanos));
    }
  }

  List<Duration> during(Duration window) {
    holds.clear();
    Uninterruptibles.sleepUninterruptibly(window);
    return List.copyOf(holds);
  }
}
