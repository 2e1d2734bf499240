package io.hdfsentropy.core.pacing.learned;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.EvictingQueue;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.pacing.ReadSample;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Queue;

/** Follows moves from start to end and on into the nodes' read samples, and teaches the model. */
final class CostModelTrainer {

  /** Samples come every few seconds; moves that still wait for one had no readers. */
  private static final int MAX_WAITING_PER_NODE = 16;

  private static final class Observation {
    final MoveConditions conditions;
    final long startMillis;

    Observation(MoveConditions conditions, long startMillis) {
      this.conditions = conditions;
      this.startMillis = startMillis;
    }
  }

  private final CostModel model;
  private final IdentityHashMap<Move, Observation> running = new IdentityHashMap<>();
  private final Map<String, Queue<Observation>> awaitingSample = new HashMap<>();

  CostModelTrainer(CostModel model) {
    this.model = model;
  }

  void started(Move move, MoveConditions conditions, long nowMillis) {
    Observation observation = new Observation(conditions, nowMillis);
    running.put(move, observation);
    String busier = conditions.proxy.clients > conditions.target.clients ? move.proxy : move.target;
    awaitingSample
        .computeIfAbsent(busier, node -> EvictingQueue.create(MAX_WAITING_PER_NODE))
        .add(observation);
  }

  void ended(Move move, boolean succeeded, long tookMillis) {
    Observation observation = requireNonNull(running.remove(move));

    if (succeeded) {
      model.learnTime(observation.conditions, Math.max(1, tookMillis) / 1000.0);
    }
  }

  /** Learns from a sample only once, or the model would be judged on answers it has seen. */
  void sampled(ReadSample sample, OptionalDouble latencyRatio) {
    Queue<Observation> waiting = awaitingSample.remove(sample.node());
    if (waiting != null && latencyRatio.isPresent()) {
      waiting.stream()
          .filter(observation -> observation.startMillis >= sample.fromMillis())
          .findFirst()
          .ifPresent(
              observation ->
                  model.learnSlowdown(observation.conditions, latencyRatio.getAsDouble()));
    }
  }
}
