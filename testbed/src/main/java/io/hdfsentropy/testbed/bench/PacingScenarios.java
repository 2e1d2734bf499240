package io.hdfsentropy.testbed.bench;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import io.hdfsentropy.testbed.RandomArrivals;
import io.hdfsentropy.testbed.ToolRun;
import io.hdfsentropy.testbed.bench.UnbalancedCluster.Disks;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What balancing costs the readers: the area of their response time above its final level. */
final class PacingScenarios {
  private static final Duration SETTLING = Duration.ofSeconds(4);
  private static final Pattern ERRORS =
      Pattern.compile("(?s).*error: ([\\d.]+)% for time, (?:([\\d.]+)%|unknown) for degradation.*");

  private PacingScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "pace",
            "the cost of balancing to readers: auto, and stock",
            costs(Disks.SIMULATED, "auto")),
        new Scenario(
            "pace-learned", "the same with the learned model", costs(Disks.SIMULATED, "learned")),
        new Scenario(
            "pace-fixed",
            "the same at three fixed bandwidths",
            costs(Disks.SIMULATED, "2m", "4m", "1p")),
        DiskClusterScenarios.onKernelDisks(
            "disk-pace",
            "all of these on 18 kernel disks",
            costs(Disks.KERNEL, "auto", "learned", "4m", "8m", "1p")));
  }

  private static Scenario.Body costs(Disks disks, String... paces) {
    return (contender, runs, results) -> {
      for (ReadLoad load : ReadLoad.values()) {
        for (int run = 0; run < runs; run++) {
          for (String pace : paces) {
            if (contender == Contender.PRODUCT
                || (contender == Contender.STOCK && pace.equals("auto"))) {
              cost(contender, disks, load, pace, results);
            }
          }
        }
      }
    };
  }

  static void cost(Contender contender, Disks disks, ReadLoad load, String pace, Results results)
      throws Exception {
    try (UnbalancedCluster cluster = new UnbalancedCluster(disks)) {
      LongToDoubleFunction rates = load.rates(disks);
      try (RandomArrivals readers = new RandomArrivals(cluster.shortReads(), rates)) {
        ReadLoad.letRun(SETTLING);
        long start = System.nanoTime();
        ToolRun run =
            contender == Contender.PRODUCT
                ? cluster.run(ToolRun.ENTROPY_BALANCER, "-pace", pace)
                : cluster.run(ToolRun.STOCK_BALANCER, "-threshold", "1");
        Duration took = Duration.ofNanos(System.nanoTime() - start);
        ReadLoad.letRun(SETTLING);
        long settled = System.nanoTime();
        cluster.emptyCaches();
        long cold = System.nanoTime();
        ReadLoad.letRun(load.timeForALevel());
        List<RandomArrivals.Read> reads = readers.finish();

        List<RandomArrivals.Read> after = ReadLoad.between(reads, cold, Long.MAX_VALUE);
        String name = Ascii.toLowerCase(load.name()) + ", " + pace + ": ";
        results.add(
            name + "cost, ms x s",
            contender,
            1000 * area(ReadLoad.between(reads, start, settled), after, rates));
        results.add(name + "seconds", contender, Results.seconds(took));
        results.add(
            name + "final response time, ms", contender, 1000 * ReadLoad.meanSeconds(after));
        addErrors(run, name, results);
      }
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
