package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static io.hdfsentropy.testbed.Hardware.MIB;

import com.google.common.base.Ascii;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.ToolRun;
import io.hdfsentropy.testbed.ZipfReaders;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Balancing while clients read. The NameNode is stock's, so only the balancer differs. */
final class PacingScenarios {
  /** Small, so that there are many reads to average over. */
  private static final long BLOCK_BYTES = MIB / 4;

  private static final int BLOCKS = 1440;
  private static final int SECONDS_TO_SETTLE = 4;
  private static final int SECONDS_FOR_A_LEVEL = 14;
  private static final Pattern ERRORS =
      Pattern.compile("(?s).*error: ([\\d.]+)% for time, ([\\d.]+)% for degradation.*");

  /** Before balancing, the slow nodes are busy for about 30% and 70% of the time. */
  private enum Load {
    LIGHT(20),
    HEAVY(50);

    final int readsPerSecond;

    Load(int readsPerSecond) {
      this.readsPerSecond = readsPerSecond;
    }

    String label(String rest) {
      return Ascii.toLowerCase(name()) + ", " + rest;
    }
  }

  private PacingScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "pace",
            "the cost of balancing to Zipf readers, at light and heavy load",
            costs("auto")),
        new Scenario("pace-fixed", "the same at three fixed bandwidths", costs("2m", "4m", "1p")),
        new Scenario(
            "pace-learned",
            "the same with the learned model in force whatever its error",
            costs("learned")),
        new Scenario(
            "max-slowdown", "45 seconds of -maxSlowdown 20", PacingScenarios::maxSlowdown));
  }

  private static Scenario.Body costs(String... paces) {
    return (contender, runs, results) -> {
      if (contender == Contender.PRODUCT
          || (contender == Contender.STOCK && paces[0].equals("auto"))) {
        for (Load load : Load.values()) {
          for (String pace : paces) {
            for (int run = 0; run < runs; run++) {
              cost(contender, load, pace, results);
            }
          }
        }
      }
    };
  }

  private static void cost(Contender contender, Load load, String pace, Results results)
      throws Exception {
    try (TestCluster cluster = Contender.STOCK.referenceCluster().blockBytes(BLOCK_BYTES).start();
        ZipfReaders readers = new ZipfReaders(cluster, fillEvenly(cluster), load.readsPerSecond)) {
      readers.awaitArrivals(SECONDS_TO_SETTLE * load.readsPerSecond);
      long start = System.nanoTime();
      ToolRun run =
          contender == Contender.PRODUCT
              ? ToolRun.of(cluster.conf(), ToolRun.ENTROPY_BALANCER, "-pace", pace)
              : ToolRun.of(cluster.conf(), ToolRun.STOCK_BALANCER, "-threshold", "1");
      checkState(
          run.exitCode() == 0 || contender != Contender.PRODUCT, "The balancer ended with %s", run);
      Duration took = Duration.ofNanos(System.nanoTime() - start);
      readers.awaitArrivals(SECONDS_TO_SETTLE * load.readsPerSecond);
      long settled = System.nanoTime();
      readers.awaitArrivals(SECONDS_FOR_A_LEVEL * load.readsPerSecond);
      List<ZipfReaders.Read> reads = readers.finish();
      double finalLevel = Results.meanSeconds(between(reads, settled, Long.MAX_VALUE));
      double meanwhile = Results.meanSeconds(between(reads, start, settled));
      String name = load.label(pace + ": ");
      results.add(
          name + "cost, ms x s",
          contender,
          1000 * (meanwhile - finalLevel) * (settled - start) / 1e9);
      results.add(name + "seconds", contender, Results.seconds(took));
      results.add(name + "final response time, ms", contender, 1000 * finalLevel);
      Matcher errors = ERRORS.matcher(run.out());
      if (errors.matches()) {
        results.add(name + "error for time, %", contender, Double.parseDouble(errors.group(1)));
        results.add(
            name + "error for degradation, %", contender, Double.parseDouble(errors.group(2)));
      }
    }
  }

  private static void maxSlowdown(Contender contender, int runs, Results results) throws Exception {
    for (int run = 0; contender == Contender.PRODUCT && run < runs; run++) {
      for (Load load : Load.values()) {
        try (TestCluster cluster =
                Contender.STOCK.referenceCluster().blockBytes(BLOCK_BYTES).start();
            ZipfReaders readers =
                new ZipfReaders(cluster, fillEvenly(cluster), load.readsPerSecond)) {
          readers.awaitArrivals(SECONDS_TO_SETTLE * load.readsPerSecond);
          long warm = System.nanoTime();
          readers.awaitArrivals(SECONDS_FOR_A_LEVEL * load.readsPerSecond);
          Future<ToolRun> balancer =
              cluster
                  .tools()
                  .startRunning(
                      ToolRun.ENTROPY_BALANCER, "-maxSlowdown", "20", "-maxDuration", "45s");
          long firstMove = System.nanoTime();
          checkState(balancer.get().exitCode() == 0, "The balancer ended with %s", balancer.get());
          long end = System.nanoTime();
          List<ZipfReaders.Read> reads = readers.finish();
          results.add(
              load.label("slowdown from the first move on, %"),
              contender,
              100
                  * (Results.meanSeconds(between(reads, firstMove, end))
                          / Results.meanSeconds(between(reads, warm, firstMove))
                      - 1));
          results.add(
              load.label("MiB moved a second"),
              contender,
              cluster.journal().events(DiskJournal.Action.FINISHED_WRITING).size()
                  * BLOCK_BYTES
                  * 1e9
                  / MIB
                  / (end - firstMove));
        }
      }
    }
  }

  /** The same layout every time, since where the few hottest files lie would outweigh all else. */
  private static List<TestFile> fillEvenly(TestCluster cluster) throws IOException {
    List<TestNode> nodes = cluster.nodes();
    for (int first = 0; first < nodes.size(); first++) {
      for (int step = 1; step <= 2; step++) {
        // Racks take turns, so the last two of these share one.
        List<TestNode> holders =
            IntStream.of(first, first + step, first + step + 3)
                .mapToObj(i -> nodes.get(i % nodes.size()))
                .toList();
        cluster.files(BLOCKS / nodes.size() / 2).on(holders).write();
      }
    }
    List<TestFile> files = new ArrayList<>(cluster.allFiles());
    Collections.shuffle(files, new Random(1));
    cluster.replicas().awaitWhole(files);
    return files;
  }

  private static List<Duration> between(
      List<ZipfReaders.Read> reads, long fromNanos, long toNanos) {
    return reads.stream()
        .filter(read -> read.arrivedAtNanos() >= fromNanos && read.arrivedAtNanos() < toNanos)
        .map(ZipfReaders.Read::responseTime)
        .toList();
  }
}
