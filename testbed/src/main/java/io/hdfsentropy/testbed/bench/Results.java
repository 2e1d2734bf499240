package io.hdfsentropy.testbed.bench;

import com.google.common.collect.Lists;
import com.google.common.collect.Table;
import com.google.common.collect.Tables;
import com.google.common.math.Quantiles;
import com.google.common.math.Stats;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** One scenario's measurements, printed as a table with a column per contender. */
final class Results {
  private final Table<String, Contender, List<Double>> samples =
      Tables.newCustomTable(new LinkedHashMap<>(), () -> new EnumMap<>(Contender.class));

  void add(String measure, Contender contender, double value) {
    // A call can take an hour, and its log keeps what it had measured if it fails.
    System.err.println("Measured " + measure + ", " + contender.title + ": " + format(value));
    samples.row(measure).computeIfAbsent(contender, key -> new ArrayList<>()).add(value);
  }

  static double ratio(Duration time, Duration limit) {
    return (double) time.toNanos() / limit.toNanos();
  }

  static double seconds(Duration time) {
    return ratio(time, Duration.ofSeconds(1));
  }

  static double meanSeconds(List<Duration> times) {
    return Stats.meanOf(Lists.transform(times, Results::seconds));
  }

  static double totalSeconds(List<Duration> times) {
    return times.stream().mapToDouble(Results::seconds).sum();
  }

  static double p99Seconds(List<Duration> times) {
    return Quantiles.percentiles().index(99).compute(Lists.transform(times, Results::seconds));
  }

  void print() {
    System.out.println("| measure | stock | tuned stock | hdfs-entropy | over stock |");
    System.out.println("| --- | --- | --- | --- | --- |");
    samples
        .rowMap()
        .forEach(
            (measure, row) -> {
              String cells =
                  Arrays.stream(Contender.values())
                      .map(contender -> summary(row.getOrDefault(contender, List.of())))
                      .collect(Collectors.joining(" | "));
              List<Double> stock = row.get(Contender.STOCK);
              List<Double> product = row.get(Contender.PRODUCT);
              String overStock =
                  stock == null || product == null || median(stock) == 0
                      ? ""
                      : format(median(product) / median(stock));
              System.out.println("| " + measure + " | " + cells + " | " + overStock + " |");
            });
  }

  /** The median, and the range if there are several runs. */
  private static String summary(List<Double> values) {
    if (values.size() <= 1) {
      return values.isEmpty() ? "" : format(values.get(0));
    }
    return format(median(values))
        + " ("
        + format(Collections.min(values))
        + "-"
        + format(Collections.max(values))
        + ")";
  }

  private static double median(List<Double> values) {
    return Quantiles.median().compute(values);
  }

  private static String format(double value) {
    return String.format(Locale.ROOT, value >= 100 ? "%.0f" : "%.2f", value);
  }
}
