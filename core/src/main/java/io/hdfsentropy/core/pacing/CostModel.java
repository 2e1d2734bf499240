package io.hdfsentropy.core.pacing;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.stats.Predictor;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * What the balancer has learned from its own moves: how long one takes, and how many times as long
 * reads on its nodes take meanwhile. Pairs within a rack and across racks have models of their own.
 */
final class CostModel {
  private static final double GOOD_TIME_ERROR = 0.15;
  private static final double GOOD_SLOWDOWN_ERROR = 0.3;

  private final Map<Boolean, Predictor> times =
      ImmutableMap.of(true, new Predictor(), false, new Predictor());
  private final Map<Boolean, Predictor> slowdowns =
      ImmutableMap.of(true, new Predictor(), false, new Predictor());

  void learnTime(MoveConditions move, double seconds) {
    of(times, move.near()).learn(move.features(), seconds);
  }

  void learnSlowdown(MoveConditions move, double factor) {
    of(slowdowns, move.near()).learn(move.features(), factor);
  }

  /**
   * Time times degradation, in seconds that clients lose. The degradation is the slowing of the two
   * nodes' clients, plus the clients that wait for the imbalance and are this move's to answer for.
   */
  double cost(MoveConditions move, double clientsOfImbalance) {
    double[] features = move.features();
    double slowed =
        (move.proxy().clients() + move.target().clients())
            * Math.max(0, of(slowdowns, move.near()).predict(features) - 1);
    int sharedAmong = Math.max(move.proxy().moves(), move.target().moves());
    return of(times, move.near()).predict(features) * (slowed + clientsOfImbalance) / sharedAmong;
  }

  boolean isFitted(boolean near) {
    return of(times, near).isFitted() && of(slowdowns, near).isFitted();
  }

  boolean isGood(boolean near) {
    return of(times, near).error().orElse(1) <= GOOD_TIME_ERROR
        && of(slowdowns, near).error().orElse(1) <= GOOD_SLOWDOWN_ERROR;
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

  private static Predictor of(Map<Boolean, Predictor> models, boolean near) {
    return requireNonNull(models.get(near));
  }
}
