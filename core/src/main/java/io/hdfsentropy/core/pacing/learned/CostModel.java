package io.hdfsentropy.core.pacing.learned;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * What the balancer has learned from its own moves: how long one takes, and how many times as long
 * reads on its nodes take meanwhile. Pairs within a rack and across racks have models of their own.
 */
final class CostModel {
  private final Map<Boolean, Predictor> times =
      ImmutableMap.of(true, new Predictor(), false, new Predictor());
  private final Map<Boolean, Predictor> slowdowns =
      ImmutableMap.of(true, new Predictor(), false, new Predictor());

  void learnTime(MoveConditions move, double seconds) {
    of(times, move.isWithinRack).learn(move.features(), seconds);
  }

  void learnSlowdown(MoveConditions move, double factor) {
    of(slowdowns, move.isWithinRack).learn(move.features(), factor);
  }

  /**
   * Returns the seconds that clients lose by a move: its time, times the slowing of its two nodes'
   * clients plus its share of the clients that the imbalance keeps waiting.
   */
  double cost(MoveConditions move, double clientsOfImbalance) {
    double[] features = move.features();
    double slowed =
        (move.proxy.clients + move.target.clients)
            * Math.max(0, of(slowdowns, move.isWithinRack).predict(features) - 1);
    int sharedAmong = Math.max(move.proxy.moves, move.target.moves);
    return of(times, move.isWithinRack).predict(features)
        * (slowed + clientsOfImbalance)
        / sharedAmong;
  }

  boolean isFitted(boolean isWithinRack) {
    return of(times, isWithinRack).isFitted() && of(slowdowns, isWithinRack).isFitted();
  }

  OptionalDouble timeError() {
    return worstError(times);
  }

  OptionalDouble slowdownError() {
    return worstError(slowdowns);
  }

  private static OptionalDouble worstError(Map<Boolean, Predictor> models) {
    return models.values().stream()
        .map(Predictor::error)
        .filter(OptionalDouble::isPresent)
        .mapToDouble(OptionalDouble::getAsDouble)
        .max();
  }

  private static Predictor of(Map<Boolean, Predictor> models, boolean isWithinRack) {
    return requireNonNull(models.get(isWithinRack));
  }
}
