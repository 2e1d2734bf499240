package io.hdfsentropy.core.pacing.learned;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Three ways to fit a response to z-scored features by least squares. */
enum Regression {
  /** Takes on one feature at a time, for as long as that lowers the information criterion. */
  STEPWISE_LINEAR,
  LINEAR_ON_COMPONENTS,
  QUADRATIC_ON_COMPONENTS;

  /** Components beyond this part of the variance would mostly fit noise. */
  private static final double VARIANCE_KEPT = 0.99;

  private static final double NEGLIGIBLE = 1e-9;

  ToDoubleFunction<double[]> fit(List<Sample> samples) {
    UnaryOperator<double[]> scores = zScores(samples);
    double[][] rows =
        samples.stream().map(sample -> scores.apply(sample.features)).toArray(double[][]::new);
    RealVector responses =
        new ArrayRealVector(samples.stream().mapToDouble(sample -> sample.response).toArray());
    UnaryOperator<double[]> terms = terms(rows, responses);
    RealVector weights = solve(design(rows, terms), responses);
    return features ->
        weights.dotProduct(new ArrayRealVector(withIntercept(terms.apply(scores.apply(features)))));
  }

  private UnaryOperator<double[]> terms(double[][] rows, RealVector responses) {
    if (this == STEPWISE_LINEAR) {
      return stepwise(rows, responses);
    }
    UnaryOperator<double[]> components = principalComponents(rows);
    return this == LINEAR_ON_COMPONENTS ? components : row -> withProducts(components.apply(row));
  }

  /** A feature that never varied scores 0, whatever its value is later. */
  private static UnaryOperator<double[]> zScores(List<Sample> samples) {
    SummaryStatistics[] columns = new SummaryStatistics[samples.get(0).features.length];
    Arrays.setAll(columns, column -> new SummaryStatistics());
    samples.forEach(
        sample ->
            IntStream.range(0, columns.length)
                .forEach(i -> columns[i].addValue(sample.features[i])));
    double[] means = Arrays.stream(columns).mapToDouble(SummaryStatistics::getMean).toArray();
    double[] spreads =
        Arrays.stream(columns).mapToDouble(SummaryStatistics::getStandardDeviation).toArray();
    return features ->
        IntStream.range(0, means.length)
            .mapToDouble(i -> spreads[i] < NEGLIGIBLE ? 0 : (features[i] - means[i]) / spreads[i])
            .toArray();
  }

  private static UnaryOperator<double[]> stepwise(double[][] rows, RealVector responses) {
    ImmutableList<Integer> chosen = ImmutableList.of();
    double lowest = informationCriterion(rows, responses, chosen);
    for (int step = 0; step == chosen.size(); step++) {
      ImmutableList<Integer> before = chosen;
      for (int feature = 0; feature < rows[0].length; feature++) {
        ImmutableList<Integer> tried =
            ImmutableList.<Integer>builder().addAll(before).add(feature).build();
        double criterion =
            before.contains(feature) ? lowest : informationCriterion(rows, responses, tried);
        if (criterion < lowest) {
          lowest = criterion;
          chosen = tried;
        }
      }
    }
    return only(chosen);
  }

  /** Returns Schwarz's criterion (BIC): the misfit, plus a price for each feature. */
  private static double informationCriterion(
      double[][] rows, RealVector responses, List<Integer> features) {
    RealMatrix design = design(rows, only(features));
    double misfit = design.operate(solve(design, responses)).getDistance(responses);
    return 2 * rows.length * Math.log(misfit + NEGLIGIBLE)
        + features.size() * Math.log(rows.length);
  }

  private static UnaryOperator<double[]> only(List<Integer> features) {
    return row -> features.stream().mapToDouble(feature -> row[feature]).toArray();
  }

  private static UnaryOperator<double[]> principalComponents(double[][] rows) {
    SingularValueDecomposition decomposition =
        new SingularValueDecomposition(MatrixUtils.createRealMatrix(rows));
    double[] variances =
        Arrays.stream(decomposition.getSingularValues()).map(value -> value * value).toArray();
    double wanted = VARIANCE_KEPT * Arrays.stream(variances).sum();
    int count = 1;
    for (double kept = variances[0]; kept < wanted; count++) {
      kept += variances[count];
    }
    return decomposition.getVT().getSubMatrix(0, count - 1, 0, rows[0].length - 1)::operate;
  }

  private static double[] withProducts(double[] values) {
    DoubleStream.Builder terms = DoubleStream.builder();
    for (int i = 0; i < values.length; i++) {
      terms.add(values[i]);
      for (int j = 0; j <= i; j++) {
        terms.add(values[i] * values[j]);
      }
    }
    return terms.build().toArray();
  }

  private static RealMatrix design(double[][] rows, UnaryOperator<double[]> terms) {
    return MatrixUtils.createRealMatrix(
        Arrays.stream(rows).map(row -> withIntercept(terms.apply(row))).toArray(double[][]::new));
  }

  private static double[] withIntercept(double[] terms) {
    return Doubles.concat(new double[] {1}, terms);
  }

  /** Uses the pseudo-inverse, since features often coincide where nodes are of few kinds. */
  private static RealVector solve(RealMatrix design, RealVector responses) {
    return new SingularValueDecomposition(design).getSolver().solve(responses);
  }
}
