package io.hdfsentropy.core.pacing.learned;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PredictorTest {
  private final Random random = new Random(1);
  private final Predictor predictor = new Predictor();

  @Test
  void stepwiseFindsTheFeaturesThatMatterAmongDoubledAndConstantOnes() {
    List<Sample> samples =
        IntStream.range(0, 60)
            .mapToObj(i -> features())
            .map(x -> new Sample(x, 1 + 2 * x[0] - 3 * x[1]))
            .toList();
    assertThat(
            Regression.STEPWISE_LINEAR.fit(samples).applyAsDouble(new double[] {1, 1, 100, 1, 42}))
        .isCloseTo(0, within(1e-6));
    assertThat(
            Regression.LINEAR_ON_COMPONENTS
                .fit(samples)
                .applyAsDouble(new double[] {1, 1, 0, 1, 7}))
        .isCloseTo(0, within(1e-6));
  }

  @Test
  void curvedLawGoesToTheQuadratic() {
    teach(200, x -> Math.exp(x[0] * x[1]));
    assertThat(predictor.regression()).contains(Regression.QUADRATIC_ON_COMPONENTS);
    assertThat(predictor.predict(new double[] {0.5, 0.8, 0.1, 0.5, 7}))
        .isCloseTo(Math.exp(0.4), within(1e-6));
  }

  @Test
  void errorIsUnknownAtFirstGrowsWithAChangeAndFallsAgain() {
    teach(50, x -> Math.exp(x[0]));
    assertThat(predictor.error()).isEmpty();
    teach(175, x -> Math.exp(x[0]));
    assertThat(predictor.error().orElseThrow()).isLessThan(0.01);
    teach(89, x -> 2 * Math.exp(x[0]));
    assertThat(predictor.error().orElseThrow()).isCloseTo(0.5, within(0.02));
    teach(900, x -> 2 * Math.exp(x[0]));
    assertThat(predictor.error().orElseThrow()).isLessThan(0.01);
  }

  @Test
  void featuresThatNeverVaryPredictTheMean() {
    for (int i = 0; i < 45; i++) {
      predictor.learn(new double[] {1, 2}, 3);
    }
    assertThat(predictor.predict(new double[] {9, 9})).isCloseTo(3, within(1e-9));
  }

  private void teach(int count, ToDoubleFunction<double[]> law) {
    for (int i = 0; i < count; i++) {
      double[] features = features();
      predictor.learn(features, law.applyAsDouble(features));
    }
  }

  private double[] features() {
    double first = random.nextDouble();
    return new double[] {first, random.nextDouble(), random.nextDouble(), first, 7};
  }
}
