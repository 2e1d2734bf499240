package io.hdfsentropy.simulator;

import com.google.common.math.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The main class of {@code bin/bench scale}: prints how core's time and memory grow. */
public final class ScaleBench {
  /** Small clusters are played more often, or their means would rest on a few calls. */
  private static final int NODES_PLAYED_PER_SIZE = 10_000;

  private record Runs(List<Timings> each) {
    double medianMicros(Decision decision) {
      return Quantiles.median()
          .compute(each.stream().map(run -> run.meanMicros(decision)).toList());
    }
  }

  private ScaleBench() {}

  /** The one argument is the number of runs, of which each time is the median. */
  public static void main(String[] args) {
    System.out.println("\n## scale: core's decisions on simulated clusters\n");
    printRow("measure", Size.ALL.stream().map(Size::toString));
    printRow("---", Size.ALL.stream().map(size -> "---"));
    printTimes(Integer.parseInt(args[0]));
    printHeap();
  }

  private static void printTimes(int runs) {
    // Without this, the first figures would be those of code that is not compiled yet.
    Arrays.stream(Scenario.values()).forEach(scenario -> play(scenario, Size.ALL.get(0)));

    List<Runs> growth = playAllSizes(Scenario.GROWTH, runs);
    List<Runs> nearlyFull = playAllSizes(Scenario.NEARLY_FULL, runs);
    List<Runs> rackLoss = playAllSizes(Scenario.RACK_LOSS, runs);
    printMicros("choose a block's three nodes", growth, Decision.PIPELINE);
    printMicros("the same, as the disks fill up", nearlyFull, Decision.PIPELINE);
    printMicros("choose a surplus replica", rackLoss, Decision.SURPLUS);
    printMicros("choose a move", growth, Decision.MOVE);
    printMicros("choose a copy's source and target", rackLoss, Decision.COPY);
    printMillis("rebuild the shares, once a second", growth, Decision.VIEW);
    printMillis("plan a balance and test the goal", growth, Decision.PLAN);
    printMillis("close the ring over dead nodes, once a round", rackLoss, Decision.ROUND);
    printMillis("add a generation to the ring", rackLoss, Decision.RING);
  }

  private static void printHeap() {
    List<Footprint> footprints = Size.ALL.stream().map(Footprint::new).toList();
    printKilobytes("heap of the shares and loads", footprints, Footprint::placementBytes);
    printKilobytes("heap of a plan and its ledger", footprints, Footprint::balancingBytes);
    printKilobytes("heap of the ring", footprints, Footprint::ringBytes);
    printKilobytes("heap of the backlog of one rack", footprints, Footprint::backlogBytes);
  }

  private static List<Runs> playAllSizes(Scenario scenario, int runs) {
    return Size.ALL.stream()
        .map(size -> new Runs(Stream.generate(() -> play(scenario, size)).limit(runs).toList()))
        .toList();
  }

  private static Timings play(Scenario scenario, Size size) {
    Timings timings = new Timings();
    for (int seed = 0; seed < NODES_PLAYED_PER_SIZE / size.nodes(); seed++) {
      scenario.run(size, seed, timings);
    }
    return timings;
  }

  private static void printMicros(String measure, List<Runs> bySize, Decision decision) {
    printFigures(measure + ", us", "%,.1f", bySize, runs -> runs.medianMicros(decision));
  }

  private static void printMillis(String measure, List<Runs> bySize, Decision decision) {
    printFigures(measure + ", ms", "%,.3f", bySize, runs -> runs.medianMicros(decision) / 1e3);
  }

  private static void printKilobytes(
      String measure, List<Footprint> bySize, ToDoubleFunction<Footprint> bytes) {
    printFigures(measure + ", kB", "%,.0f", bySize, sample -> bytes.applyAsDouble(sample) / 1e3);
  }

  private static <T> void printFigures(
      String measure, String format, List<T> bySize, ToDoubleFunction<T> figure) {
    printRow(
        measure,
        bySize.stream()
            .map(sample -> String.format(Locale.ROOT, format, figure.applyAsDouble(sample))));
  }

  private static void printRow(String measure, Stream<String> cells) {
    System.out.println(cells.collect(Collectors.joining(" | ", "| " + measure + " | ", " |")));
  }
}
