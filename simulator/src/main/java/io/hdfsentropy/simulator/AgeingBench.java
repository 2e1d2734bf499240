package io.hdfsentropy.simulator;

import com.google.common.math.Quantiles;
import io.hdfsentropy.core.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The main class of {@code bin/bench ageing}: prints a full cluster's figures beside stock's. */
public final class AgeingBench {
  private record Pair(Ageing.Outcome stock, Ageing.Outcome ours) {}

  private AgeingBench() {}

  /** The one argument is the number of seeds, of which each figure is the median. */
  public static void main(String[] args) {
    System.out.println(
        "\n## ageing: simulated clusters that grow to 80%, as stock / hdfs-entropy\n");
    System.out.println(
        "| nodes | data | balancer | new data | all reads | new data over stock's | fullest node, %"
            + " | moved, % of written | moved over the least |");
    System.out.println("| --- ".repeat(9) + "|");
    for (boolean hasBalancer : List.of(true, false)) {
      for (Fleet fleet : Fleet.values()) {
        for (Ageing.Data data :
            fleet == Fleet.GENERATIONS
                ? List.of(Ageing.Data.values())
                : List.of(Ageing.Data.REPLICATED)) {
          printRow(fleet, data, hasBalancer, Integer.parseInt(args[0]));
        }
      }
    }
  }

  private static void printRow(Fleet fleet, Ageing.Data data, boolean hasBalancer, int seeds) {
    List<Pair> runs = new ArrayList<>();
    for (int i = 0; i < seeds; i++) {
      long seed = i;
      List<Ageing.Outcome> both =
          Stream.of(true, false)
              .parallel()
              .map(
                  isStock ->
                      new Ageing(new Ageing.Setup(fleet, data, isStock, hasBalancer), seed).run())
              .toList();
      runs.add(new Pair(both.get(0), both.get(1)));
    }
    System.out.println(
        Stream.of(
                Figures.word(fleet),
                Figures.word(data),
                hasBalancer ? "nightly" : "none",
                both(runs, 2, run -> run.worst(Ageing.Day::newData)),
                both(runs, 2, run -> run.worst(Ageing.Day::allReads)),
                median(runs, 2, pair -> pair.ours().worstNewDataOver(pair.stock())),
                both(runs, 1, run -> 100 * run.worst(Ageing.Day::fullest)),
                hasBalancer ? both(runs, 1, run -> 100.0 * run.moved() / run.written()) : "",
                hasBalancer
                    ? median(
                        runs, 2, pair -> (double) pair.ours().moved() / pair.ours().leastMoved())
                    : "")
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  private static String both(
      List<Pair> runs, int decimals, ToDoubleFunction<Ageing.Outcome> figure) {
    return median(runs, decimals, pair -> figure.applyAsDouble(pair.stock()))
        + " / "
        + median(runs, decimals, pair -> figure.applyAsDouble(pair.ours()));
  }

  private static String median(List<Pair> runs, int decimals, ToDoubleFunction<Pair> figure) {
    return Figures.decimal(
        Quantiles.median().compute(runs.stream().mapToDouble(figure).toArray()), decimals);
  }
}
