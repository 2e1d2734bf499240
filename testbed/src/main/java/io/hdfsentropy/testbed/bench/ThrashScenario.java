package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;

import io.hdfsentropy.testbed.thrash.Thrasher;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** One seed of the thrasher for each run. The first that fails ends the benchmark. */
final class ThrashScenario {
  private static final int ROUNDS = 3;

  private ThrashScenario() {}

  static Scenario startingAt(LongSupplier firstSeed) {
    return new Scenario(
            "thrash",
            "faults on a busy HA cluster, one seed for each run",
            (contender, runs, results) -> thrash(firstSeed.getAsLong(), runs, results))
        .ofTheProductAlone();
  }

  private static void thrash(long firstSeed, int seeds, Results results) throws Exception {
    Map<String, Long> totals = new LinkedHashMap<>();
    for (long seed = firstSeed; seed < firstSeed + seeds; seed++) {
      System.out.print("\nSeed " + seed + " ... ");
      Thrasher.Report report = Thrasher.run(seed, ROUNDS);
      checkState(report.copies() > 0, "The monitor ordered no copy");
      // A later seed may fail, and then there is no table.
      System.out.print("survived: " + report);
      totals.merge("seeds survived", 1L, Long::sum);
      totals.merge("faults survived", (long) report.faults().size(), Long::sum);
      totals.merge("files written", report.filesWritten(), Long::sum);
      totals.merge("files read and compared", report.filesChecked(), Long::sum);
      totals.merge("striped reads and writes given up", report.filesGivenUp(), Long::sum);
      totals.merge("moves of the balancer", report.moves(), Long::sum);
      totals.merge("copies ordered by the monitor, at least", report.copies(), Long::sum);
    }
    totals.forEach(
        (measure, total) -> results.add(measure, Contender.PRODUCT, total.doubleValue()));
  }
}
