package io.hdfsentropy.core.pacing.learned;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.EvictingQueue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.function.ToDoubleFunction;

/**
 * Predicts a positive quantity with whichever {@link Regression} does best on samples held out from
 * it, and refits as samples arrive. It fits the logarithm, so errors are relative. Not thread-safe.
 */
final class Predictor {
  private static final int FIRST_FIT_AT = 45;
  private static final int REFIT_EVERY = 90;

  /** Older samples are from another workload. */
  private static final int SAMPLES_KEPT = 8 * REFIT_EVERY;

  private static final int ONE_HELD_OUT_IN = 3;
  private static final int FEWEST_ERRORS = 20;

  private final Queue<Sample> samples = EvictingQueue.create(SAMPLES_KEPT);
  private final Queue<Double> recentErrors = EvictingQueue.create(REFIT_EVERY);
  private Optional<Regression> regression = Optional.empty();
  private ToDoubleFunction<double[]> fitted = features -> 0;
  private int untilNextFit = FIRST_FIT_AT;

  void learn(double[] features, double value) {
    checkArgument(value > 0, "not positive: %s", value);
    Sample sample = new Sample(features, Math.log(value));
    if (regression.isPresent()) {
      recentErrors.add(errorOn(sample, fitted));
    }
    samples.add(sample);
    if (--untilNextFit == 0) {
      untilNextFit = REFIT_EVERY;
      refit(ImmutableList.copyOf(samples));
    }
  }

  /** Returns the predicted value, or 1 until there is a fit. */
  double predict(double[] features) {
    return Math.exp(fitted.applyAsDouble(features));
  }

  boolean isFitted() {
    return regression.isPresent();
  }

  Optional<Regression> regression() {
    return regression;
  }

  /** The mean relative error on the latest samples, each predicted before it was learned. */
  OptionalDouble error() {
    return recentErrors.size() < FEWEST_ERRORS
        ? OptionalDouble.empty()
        : OptionalDouble.of(Stats.meanOf(recentErrors));
  }

  /** Holds out the newest samples, since it is the future that has to be predicted. */
  private void refit(List<Sample> all) {
    int cut = all.size() - all.size() / ONE_HELD_OUT_IN;
    Map<Regression, Double> errors =
        Maps.toMap(
            EnumSet.allOf(Regression.class),
            each -> {
              ToDoubleFunction<double[]> trial = each.fit(all.subList(0, cut));
              return all.subList(cut, all.size()).stream()
                  .mapToDouble(sample -> errorOn(sample, trial))
                  .sum();
            });
    Regression best = Collections.min(errors.entrySet(), Map.Entry.comparingByValue()).getKey();
    regression = Optional.of(best);
    fitted = withinSeenRange(best.fit(all), all);
  }

  /** A quadratic can run off to any value for features unlike those that it has seen. */
  private static ToDoubleFunction<double[]> withinSeenRange(
      ToDoubleFunction<double[]> fit, List<Sample> seen) {
    DoubleSummaryStatistics range =
        seen.stream().mapToDouble(sample -> sample.response).summaryStatistics();
    return features ->
        Doubles.constrainToRange(fit.applyAsDouble(features), range.getMin(), range.getMax());
  }

  private static double errorOn(Sample sample, ToDoubleFunction<double[]> fit) {
    return Math.abs(Math.expm1(fit.applyAsDouble(sample.features) - sample.response));
  }
}
