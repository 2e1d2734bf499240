package io.hdfsentropy.core.balance;

import static java.util.Comparator.comparingDouble;

import java.util.stream.IntStream;

/** Shares out an amount in proportion to weights, giving no one more than their cap. */
public final class WaterFilling {
  private WaterFilling() {}

  /** The parts add up to the amount, unless the caps of those with a weight add up to less. */
  public static double[] share(double amount, double[] weights, double[] caps) {
    int[] firstToFill =
        IntStream.range(0, weights.length)
            .filter(i -> weights[i] > 0)
            .boxed()
            .sorted(comparingDouble(i -> caps[i] / weights[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    // The sums run from the far end, as subtracting a huge weight would lose the small ones.
    double[] weightFrom = new double[firstToFill.length + 1];
    for (int rank = firstToFill.length - 1; rank >= 0; rank--) {
      weightFrom[rank] = weightFrom[rank + 1] + weights[firstToFill[rank]];
    }
    double[] parts = new double[weights.length];
    double left = amount;
    for (int rank = 0, capped = 0; rank < firstToFill.length; rank++) {
      int i = firstToFill[rank];
      parts[i] = left * (weights[i] / weightFrom[capped]);
      if (parts[i] >= caps[i]) {
        parts[i] = caps[i];
        left = Math.max(0, left - caps[i]);
        capped = rank + 1;
      }
    }
    return parts;
  }
}
