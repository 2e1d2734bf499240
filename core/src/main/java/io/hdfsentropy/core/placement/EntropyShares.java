package io.hdfsentropy.core.placement;

import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.balance.WaterFilling;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Shares of new writes by rate, corrected for today's imbalance. */
final class EntropyShares {
  /** Keeps an empty node that has just joined from becoming the bottleneck of every write. */
  private static final double MAX_TIMES_FAIR_SHARE = 2;

  /** Keeps an overloaded node's disks in use, and fresh data, the most read, spread over all. */
  private static final double MIN_TIMES_FAIR_SHARE = 0.25;

  /** A node 10% short of its target gets 20% more writes. */
  private static final double CORRECTION_GAIN = 2;

  private EntropyShares() {}

  static double[] of(PlacementGroup<?> group) {
    double[] rates = IntStream.range(0, group.size()).mapToDouble(group::usableRate).toArray();
    double totalRate = Arrays.stream(rates).sum();
    if (totalRate == 0) {
      return rates;
    }
    double[] wanted = new double[rates.length];
    double[] limits = new double[rates.length];
    for (int i = 0; i < rates.length; i++) {
      wanted[i] =
          rates[i]
              * Doubles.constrainToRange(
                  1 - CORRECTION_GAIN * group.overload(i, 0),
                  MIN_TIMES_FAIR_SHARE,
                  MAX_TIMES_FAIR_SHARE);
      limits[i] = rates[i] / totalRate * MAX_TIMES_FAIR_SHARE;
    }
    return WaterFilling.share(1, wanted, limits);
  }
}
