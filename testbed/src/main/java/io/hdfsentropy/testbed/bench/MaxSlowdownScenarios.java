package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.base.Ascii;
import com.google.common.base.Stopwatch;
import com.google.common.collect.Sets;
import io.hdfsentropy.testbed.BusyReaders;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.RandomArrivals;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import io.hdfsentropy.testbed.ZipfReaders;
import io.hdfsentropy.testbed.bench.UnbalancedCluster.Disks;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** What {@code -maxSlowdown 20} moves and how far it slows the readers, beside fixed paces. */
final class MaxSlowdownScenarios {
  private static final String BOUND = "-maxSlowdown 20";
  private static final String DURATION = "45s";

  /** The kernel writes back half a minute late, and this lets that happen several times. */
  private static final String DURATION_ON_KERNEL_DISKS = "180s";

  private static final Duration WARMING_UP = Duration.ofSeconds(3);
  private static final Duration BEFORE = Duration.ofSeconds(20);

  /** The bounded run begins with a baseline without moves, which must not dilute its slowdown. */
  private static final Duration LEFT_OUT = Duration.ofSeconds(10);

  private static final int BUSY_READERS = 6;
  private static final int SMALL_BLOCKS = 1440;

  private MaxSlowdownScenarios() {}

  /** One run with these flags. */
  private interface Trial {
    void run(String flags, Results results) throws Exception;
  }

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "max-slowdown",
            "45 seconds of -maxSlowdown 20 and of fixed paces, among six busy readers",
            each(MaxSlowdownScenarios::amongBusyReaders, "2m", "3m")),
        new Scenario(
            "max-slowdown-arrivals",
            "the same on three disks a node, at light and heavy load",
            each(amongArrivals(Disks.SIMULATED), "1m", "2m", "4m")),
        DiskClusterScenarios.onKernelDisks(
            "disk-max-slowdown",
            "the same for three minutes on 18 kernel disks", // A byte a second shows how the reads'
            // time drifts by itself, as the caches
            // fill.
            each(amongArrivals(Disks.KERNEL), "1", "256k", "512k")));
  }

  private static Scenario.Body each(Trial trial, String... fixedPaces) {
    return (contender, runs, results) -> {
      for (int run = 0; contender == Contender.PRODUCT && run < runs; run++) {
        trial.run(BOUND, results);
        for (String pace : fixedPaces) {
          trial.run("-pace " + pace, results);
        }
      }
    };
  }

  /** Each reader waits for its last read, so the time of a read is the inverse of their rate. */
  static void amongBusyReaders(String flags, Results results) throws Exception {
    try (TestCluster cluster = Contender.STOCK.referenceCluster().blockBytes(MIB / 4).start()) {
      List<TestFile> files = UnbalancedCluster.fillEvenly(cluster, SMALL_BLOCKS);
      try (BusyReaders readers =
          new BusyReaders(cluster, ZipfReaders.popularity(files), BUSY_READERS)) {
        ReadLoad.letRun(WARMING_UP);
        long readsAtFirst = readers.reads();
        ReadLoad.letRun(BEFORE);
        double before = (double) (readers.reads() - readsAtFirst) / Results.seconds(BEFORE);
        int writesAtStart = writes(cluster);
        Stopwatch running = Stopwatch.createStarted();
        Future<Long> readsLeftOut =
            CompletableFuture.supplyAsync(
                readers::reads,
                CompletableFuture.delayedExecutor(LEFT_OUT.toMillis(), MILLISECONDS));
        ToolRun run =
            ToolRun.of(cluster.conf(), ToolRun.ENTROPY_BALANCER, withDuration(flags, DURATION));
        checkState(run.exitCode() == 0, "The balancer ended with %s", run);
        Duration took = running.elapsed();
        double meanwhile =
            (double) (readers.reads() - readsLeftOut.get()) / Results.seconds(took.minus(LEFT_OUT));
        add(
            results,
            flags,
            before / meanwhile,
            (writes(cluster) - writesAtStart)
                * (double) cluster.blockBytes()
                / Results.seconds(took));
      }
    }
  }

  private static Trial amongArrivals(Disks disks) {
    return (flags, results) -> {
      for (ReadLoad load : List.of(ReadLoad.LIGHT, ReadLoad.HEAVY)) {
        amongArrivals(disks, load, flags, results);
      }
    };
  }

  static void amongArrivals(Disks disks, ReadLoad load, String flags, Results results)
      throws Exception {
    try (UnbalancedCluster cluster = new UnbalancedCluster(disks);
        RandomArrivals readers = new RandomArrivals(cluster.shortReads(), load.rates(disks))) {
      Set<String> replicas = cluster.replicas();
      ReadLoad.letRun(WARMING_UP);
      long warm = System.nanoTime();
      ReadLoad.letRun(BEFORE);
      long start = System.nanoTime();
      cluster.run(
          ToolRun.ENTROPY_BALANCER,
          withDuration(flags, disks == Disks.KERNEL ? DURATION_ON_KERNEL_DISKS : DURATION));
      long end = System.nanoTime();
      List<RandomArrivals.Read> reads = readers.finish();
      add(
          results,
          Ascii.toLowerCase(load.name()) + ", " + flags,
          ReadLoad.meanSeconds(ReadLoad.between(reads, start + LEFT_OUT.toNanos(), end))
              / ReadLoad.meanSeconds(ReadLoad.between(reads, warm, start)),
          Sets.difference(cluster.replicas(), replicas).size()
              * (double) cluster.blockBytes()
              * 1e9
              / (double) (end - start));
    }
  }

  private static String[] withDuration(String flags, String duration) {
    return (flags + " -maxDuration " + duration).split(" ", -1);
  }

  private static int writes(TestCluster cluster) {
    return cluster.journal().events(DiskJournal.Action.FINISHED_WRITING).size();
  }

  private static void add(
      Results results, String name, double timeOverBefore, double bytesPerSecond) {
    results.add(
        name + ": slowdown of the readers, %", Contender.PRODUCT, 100 * (timeOverBefore - 1));
    results.add(name + ": MiB moved a second", Contender.PRODUCT, bytesPerSecond / MIB);
  }
}
