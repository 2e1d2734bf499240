package io.hdfsentropy.core.stats;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Collection;
import java.util.function.ToDoubleFunction;

/** Finds medians by sorting, since Guava's quickselect is quadratic if most values are equal. */
public final class Medians {
  private Medians() {}

  public static <T> double of(Collection<T> items, ToDoubleFunction<T> value) {
    checkArgument(!items.isEmpty(), "no items");
    double[] sorted = items.stream().mapToDouble(value).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
