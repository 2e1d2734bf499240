package io.hdfsentropy.core.stats;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Collection;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Finds medians by sorting, since Guava's quickselect is quadratic if most values are equal. */
public final class Medians {
  private Medians() {}

  public static <T> double of(Collection<T> items, ToDoubleFunction<T> value) {
    checkArgument(!items.isEmpty(), "no items");
    double[] sorted = items.stream().mapToDouble(value).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Takes the lower of two middle values, so that one outlier among two does not count. */
  public static OptionalDouble lower(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(sorted[(sorted.length - 1) / 2]);
  }
}
