package io.hdfsentropy.support.page;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.recovery.progress.RecoveryProgress;
import java.util.Map;

/** What only a running NameNode knows. */
@AutoValue
public abstract class LiveFigures {
  abstract RecoveryProgress recovery();

  /** Each node's running tasks over the most that it can run (CAR), by node ID. */
  abstract ImmutableMap<String, Double> concurrentAccessRates();

  abstract ImmutableListMultimap<String, EntropyHistory.Point> history();

  public static LiveFigures of(
      RecoveryProgress recovery,
      Map<String, Double> concurrentAccessRates,
      ImmutableListMultimap<String, EntropyHistory.Point> history) {
    return new AutoValue_LiveFigures(recovery, ImmutableMap.copyOf(concurrentAccessRates), history);
  }
}
