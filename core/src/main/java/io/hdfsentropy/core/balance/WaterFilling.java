package io.hdfsentropy.core.balance;

import static java.util.Comparator.comparingDouble;

import com.google.common.primitives.Longs;
import java.util.Arrays;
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

  /** Water-filling in whole bytes, with parts that add up to exactly the total. */
  static long[] share(long total, double[] weights, long[] caps) {
    double[] exact = share((double) total, weights, Arrays.stream(caps).asDoubleStream().toArray());
    long[] parts = new long[caps.length];
    Arrays.setAll(parts, i -> Math.min(caps[i], Math.round(exact[i])));
    long error = total - Arrays.stream(parts).sum();
    // Nodes below their caps absorb the rounding first, so that a capped node stays at its cap.
    for (boolean atCap : new boolean[] {false, true}) {
      for (int i = 0; i < parts.length && error != 0; i++) {
        if (atCap || parts[i] < caps[i]) {
          long correction = Longs.constrainToRange(error, -parts[i], caps[i] - parts[i]);
          parts[i] += correction;
          error -= correction;
        }
      }
    }
    return parts;
  }

  /** Shares the total in proportion to the caps. */
  static long[] inProportion(long total, long[] caps) {
    return share(total, Arrays.stream(caps).asDoubleStream().toArray(), caps);
  }
}
