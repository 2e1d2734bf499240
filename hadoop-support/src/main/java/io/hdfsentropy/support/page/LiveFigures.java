package io.hdfsentropy.support.page;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.health.AvoidedDisk;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.core.recovery.progress.RecoveryProgress;
import java.util.Map;

/** What only a running NameNode knows. */
@AutoValue
public abstract class LiveFigures {
  abstract RecoveryProgress recovery();

  /** Each node's running tasks over the most that it can run (CAR), by node ID. */
  abstract ImmutableMap<String, Double> concurrentAccessRates();

  abstract ImmutableListMultimap<String, EntropyHistory.Point> history();

  /** The load of each node that reports its disks, by node ID. */
  abstract ImmutableMap<String, NodeLoad> loads();

  abstract ImmutableList<AvoidedDisk> avoidedDisks();

  public static LiveFigures of(
      RecoveryProgress recovery,
      Map<String, Double> concurrentAccessRates,
      ImmutableListMultimap<String, EntropyHistory.Point> history,
      ImmutableMap<String, NodeLoad> loads,
      ImmutableList<AvoidedDisk> avoidedDisks) {
    return new AutoValue_LiveFigures(
        recovery, ImmutableMap.copyOf(concurrentAccessRates), history, loads, avoidedDisks);
  }
}
