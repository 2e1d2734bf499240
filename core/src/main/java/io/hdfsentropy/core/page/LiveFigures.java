package io.hdfsentropy.core.page;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.plan.NodeSpace;
import io.hdfsentropy.core.recovery.RecoveryProgress;
import java.util.Map;

/** What only a running NameNode knows. */
@AutoValue
public abstract class LiveFigures {
  abstract RecoveryProgress recovery();

  abstract ImmutableMap<NodeSpace, Double> concurrentAccessRates();

  abstract ImmutableListMultimap<String, EntropyHistory.Point> history();

  public static LiveFigures of(
      RecoveryProgress recovery,
      Map<NodeSpace, Double> concurrentAccessRates,
      ImmutableListMultimap<String, EntropyHistory.Point> history) {
    return new AutoValue_LiveFigures(recovery, ImmutableMap.copyOf(concurrentAccessRates), history);
  }
}
