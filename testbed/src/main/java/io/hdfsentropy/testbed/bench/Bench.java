package io.hdfsentropy.testbed.bench;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import io.hdfsentropy.testbed.charts.Charts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.util.VersionInfo;

/**
 * The main class of {@code bin/bench}, which sends standard error, with Hadoop's logs, to a file.
 */
public final class Bench {
  private static final int USAGE_ERROR = 2;

  private long firstSeed = 1;
  private List<String> paces = PacingScenarios.PACES;
  private final List<Scenario> scenarios =
      Stream.of(
              ScanScenarios.all(),
              LocalityScenarios.all(),
              DiskClusterScenarios.all(),
              List.of(DfsioScenario.scenario()),
              DiskMonitorScenarios.all(),
              SickDiskScenarios.all(),
              List.of(SickDiskWriteScenario.scenario(), FalseAlarmScenario.scenario()),
              WriteScenarios.all(),
              BalanceScenarios.all(),
              PacingScenarios.at(() -> paces),
              MaxSlowdownScenarios.all(),
              HeatScenarios.all(),
              RecoveryScenarios.all(),
              StripedRecoveryScenarios.all(),
              NameNodeScenarios.all(),
              MicroScenarios.all(),
              List.of(
                  FullClusterScenario.scenario(),
                  HeatSurvivalScenario.scenario(),
                  RackLeavingScenario.scenario(),
                  DiskReportsScenario.scenario(),
                  PaperScenario.scenario(),
                  ThrashScenario.startingAt(() -> firstSeed)))
          .flatMap(List::stream)
          .toList();

  private final List<Scenario> chosen = new ArrayList<>();
  private List<Contender> contenders = List.of(Contender.values());
  private int runs = 3;

  private Bench() {}

  public static void main(String[] args) throws Exception {
    Bench bench = new Bench();
    if (args.length == 0 || List.of(args).contains("--help")) {
      bench.printUsage();
    } else if (List.of(args).equals(List.of("--draw-charts"))) {
      Charts.redraw();
    } else if (Arrays.stream(args).allMatch(bench::accept)) {
      bench.run();
      // A stock balancer that gives up leaves threads behind that would keep the JVM alive.
      System.exit(0);
    } else {
      System.exit(USAGE_ERROR);
    }
  }

  private void printUsage() {
    System.out.println(
        """
        Usage: bin/bench [--runs=N] [--only=stock,tuned,product] [--first-seed=N]
                         [--paces=auto,learned,SIZE...] [--hadoop=RELEASE] all | SCENARIO...
               bin/bench --draw-charts    redraw docs/charts from docs/benchmarks.md
        """);
    scenarios.forEach(
        scenario -> System.out.printf("  %-22s%s%n", scenario.name(), scenario.description()));
    // The script runs these, which need no cluster.
    System.out.printf(
        "  %-22s%s%n", "ageing", "simulated clusters that grow to 80% and stay there");
    System.out.printf("  %-22s%s%n", "scale", "the deciding code on 100 to 10,000 simulated nodes");
  }

  private boolean accept(String arg) {
    if (arg.matches("--runs=[1-9]\\d?")) {
      runs = Integer.parseInt(arg.substring("--runs=".length()));
      return true;
    }
    if (arg.matches("--first-seed=\\d{1,9}")) {
      firstSeed = Long.parseLong(arg.substring("--first-seed=".length()));
      return true;
    }
    if (arg.matches("--paces=((auto|learned|[1-9]\\d{0,5}[kmgp])(,|$)){1,10}")) {
      paces = Splitter.on(',').omitEmptyStrings().splitToList(arg.substring("--paces=".length()));
      return true;
    }
    if (arg.matches("--only=((stock|tuned|product)(,|$)){1,3}")) {
      contenders =
          Arrays.stream(Contender.values())
              .filter(contender -> arg.contains(Ascii.toLowerCase(contender.name())))
              .toList();
      return true;
    }
    if (chosen.addAll(
        scenarios.stream()
            .filter(scenario -> arg.equals("all") || arg.equals(scenario.name()))
            .toList())) {
      return true;
    }
    System.out.println("Not a scenario or a valid option: " + arg + "; see bin/bench --help");
    return false;
  }

  private void run() throws Exception {
    System.out.println("Hadoop " + VersionInfo.getVersion() + " on Java " + Runtime.version());
    for (Scenario scenario : chosen.isEmpty() ? scenarios : chosen) {
      System.out.println("\n## " + scenario.name() + ": " + scenario.description() + "\n");
      Results results = new Results();
      int turns = scenario.takesTurns() ? runs : 1;
      for (int turn = 0; turn < turns; turn++) {
        for (Contender contender : contenders) {
          System.out.print("Measuring " + contender.title + " ... ");
          scenario.body().measure(contender, runs / turns, results);
        }
      }
      System.out.println("\n");
      results.print();
    }
  }
}
