package io.hdfsentropy.testbed.bench;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.testbed.RandomArrivals;
import io.hdfsentropy.testbed.ToolRun;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What balancing costs the readers: the area of their response time above its final level. */
final class PacingScenarios {
  /** The last of these is no limit at all. */
  static final ImmutableList<String> PACES = ImmutableList.of("auto", "learned", "4m", "1p");

  private static final String STOCK_PACE = "stock";
  private static final int BLOCKS = 360;

  /** On kernel disks, a run over fewer blocks ends before the model has enough samples. */
  private static final int BLOCKS_TO_LEARN = 900;

  private static final Duration SETTLING = Duration.ofSeconds(4);
  private static final Pattern ERRORS =
      Pattern.compile("(?s).*error: ([\\d.]+)% for time, (?:([\\d.]+)%|unknown) for degradation.*");

  private PacingScenarios() {}

  static List<Scenario> at(Supplier<List<String>> paces) {
    List<Scenario> scenarios = new ArrayList<>();
    for (ReadLoad load : ReadLoad.values()) {
      String name = Ascii.toLowerCase(load.name());
      scenarios.add(
          new Scenario(
              "pace-" + name,
              "what each pace of the balancer costs the readers, at %s load".formatted(name),
              costs(() -> UnbalancedCluster.multiDisk(BLOCKS), load, paces)));
      scenarios.add(
          DiskClusterScenarios.onKernelDisks(
                  "disk-pace-" + name,
                  "the same on 18 kernel disks, whose equal sizes leave stock nothing to move",
                  costs(() -> UnbalancedCluster.onKernelDisks(BLOCKS, (int) MIB), load, paces))
              .ofTheProductAlone());
    }
    scenarios.add(
        DiskClusterScenarios.onKernelDisks(
                "disk-pace-model",
                "the learned model's errors in a longer run on 18 kernel disks, at heavy load",
                PacingScenarios::errors)
            .ofTheProductAlone());
    return scenarios;
  }

  private static void errors(Contender contender, int runs, Results results) throws Exception {
    try (UnbalancedCluster cluster = UnbalancedCluster.onKernelDisks(BLOCKS_TO_LEARN, (int) MIB)) {
      for (int run = 0; run < runs; run++) {
        try (RandomArrivals readers =
            new RandomArrivals(cluster.shortReads(), ReadLoad.HEAVY.rates(cluster))) {
          ReadLoad.letRun(SETTLING);
          addErrors(cluster.run(ToolRun.ENTROPY_BALANCER, "-pace", "learned"), "", results);
          readers.finish();
        }
        cluster.reset();
      }
    }
  }

  private static Scenario.Body costs(
      UnbalancedCluster.Starter starter, ReadLoad load, Supplier<List<String>> paces) {
    return (contender, runs, results) -> {
      if (contender == Contender.TUNED) {
        return;
      }
      try (UnbalancedCluster cluster = starter.start()) {
        for (int run = 0; run < runs; run++) {
          for (String pace : contender == Contender.PRODUCT ? paces.get() : List.of(STOCK_PACE)) {
            cost(contender, cluster, load, pace, results);
            cluster.reset();
          }
        }
      }
    };
  }

  private static void cost(
      Contender contender, UnbalancedCluster cluster, ReadLoad load, String pace, Results results)
      throws Exception {
    LongToDoubleFunction rates = load.rates(cluster);
    try (RandomArrivals readers = new RandomArrivals(cluster.shortReads(), rates)) {
      ReadLoad.letRun(SETTLING);
      long start = System.nanoTime();
      ToolRun run =
          contender == Contender.PRODUCT
              ? cluster.run(
                  ToolRun.ENTROPY_BALANCER,
                  "-pace",
                  pace,
                  "-threshold",
                  BalanceScenarios.SAME_THRESHOLD)
              : cluster.run(ToolRun.STOCK_BALANCER, "-threshold", BalanceScenarios.STOCK_THRESHOLD);
      Duration took = Duration.ofNanos(System.nanoTime() - start);
      ReadLoad.letRun(cluster.writeBack.plus(SETTLING));
      long settled = System.nanoTime();
      ReadLoad.letRun(load.timeForALevel());
      List<RandomArrivals.Read> reads = readers.finish();

      List<RandomArrivals.Read> after = ReadLoad.between(reads, settled, Long.MAX_VALUE);
      results.add(
          pace + ": cost, ms x s",
          contender,
          1000 * area(ReadLoad.between(reads, start, settled), after, rates));
      results.add(pace + ": seconds", contender, Results.seconds(took));
      results.add(
          pace + ": final response time, ms", contender, 1000 * ReadLoad.meanSeconds(after));
      addErrors(run, pace + ": ", results);
    }
  }

  /**
   * Each read stands for the time until the next, and is set against the final level at its rate.
   */
  private static double area(
      List<RandomArrivals.Read> meanwhile,
      List<RandomArrivals.Read> after,
      LongToDoubleFunction rates) {
    Function<RandomArrivals.Read, Double> rateOf =
        read -> rates.applyAsDouble(read.arrivedAtNanos());
    Map<Double, Double> finalLevels =
        after.stream()
            .collect(
                Collectors.groupingBy(
                    rateOf,
                    Collectors.averagingDouble(read -> Results.seconds(read.responseTime()))));
    return meanwhile.stream()
        .mapToDouble(
            read ->
                (Results.seconds(read.responseTime())
                        - requireNonNull(finalLevels.get(rateOf.apply(read))))
                    / rateOf.apply(read))
        .sum();
  }

  private static void addErrors(ToolRun run, String name, Results results) {
    Matcher errors = ERRORS.matcher(run.out());
    if (errors.matches()) {
      results.add(
          name + "error for time, %", Contender.PRODUCT, Double.parseDouble(errors.group(1)));
      if (errors.group(2) != null) {
        results.add(
            name + "error for degradation, %",
            Contender.PRODUCT,
            Double.parseDouble(errors.group(2)));
      }
    }
  }
}
