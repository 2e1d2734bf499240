package io.hdfsentropy.testbed.bench;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.Stopwatch;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.math.Stats;
import io.hdfsentropy.testbed.BusyReaders;
import io.hdfsentropy.testbed.RandomArrivals;
import io.hdfsentropy.testbed.ToolRun;
import io.hdfsentropy.testbed.ZipfReaders;
import io.hdfsentropy.testbed.kernel.KernelCluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** What {@code -maxSlowdown 20} moves and how far it slows the readers, beside fixed paces. */
final class MaxSlowdownScenarios {
  private static final String BOUND = "-maxSlowdown 20";
  private static final Duration DURATION = Duration.ofSeconds(45);

  /** The kernel writes back half a minute late, and this lets that happen several times. */
  private static final Duration DURATION_ON_KERNEL_DISKS = Duration.ofMinutes(2);

  private static final Duration WARMING_UP = Duration.ofSeconds(3);
  private static final Duration UNDISTURBED = Duration.ofSeconds(20);

  private static final int BUSY_READERS = 6;

  private MaxSlowdownScenarios() {}

  /** What goes on while the clients read. */
  private interface Work {
    void run() throws Exception;
  }

  /** A kind of client. */
  private interface Readers {
    /** The mean time of a read from that moment to the end of the work. */
    double meanSeconds(UnbalancedCluster cluster, CompletableFuture<?> from, Work work)
        throws Exception;
  }

  static List<Scenario> all() {
    UnbalancedCluster.Starter kernel =
        () ->
            UnbalancedCluster.onKernelDisks(DiskClusterScenarios.BLOCKS, KernelCluster.BLOCK_BYTES);
    return List.of(
        new Scenario(
            "max-slowdown",
            "45 seconds of -maxSlowdown 20 and of fixed paces, among six busy readers",
            trials(
                () -> UnbalancedCluster.reference(1440, (int) MIB / 4),
                MaxSlowdownScenarios::busyReaders,
                DURATION,
                "2560k",
                "3m")),
        DiskClusterScenarios.onKernelDisks(
            "disk-max-slowdown",
            "the same for two minutes on 18 kernel disks, among reads that arrive at random",
            trials(kernel, MaxSlowdownScenarios::arrivals, DURATION_ON_KERNEL_DISKS, "512k")));
  }

  /** All trials start from one layout, so each is set against all the undisturbed reads. */
  private static Scenario.Body trials(
      UnbalancedCluster.Starter starter, Readers readers, Duration duration, String... fixedPaces) {
    List<String> allFlags = new ArrayList<>(List.of(BOUND));
    for (String pace : fixedPaces) {
      allFlags.add("-pace " + pace);
    }
    return (contender, runs, results) -> {
      if (contender != Contender.PRODUCT) {
        return;
      }
      List<Double> undisturbed = new ArrayList<>();
      ListMultimap<String, Double> disturbed = LinkedListMultimap.create();
      try (UnbalancedCluster cluster = starter.start()) {
        Work nothing = () -> ReadLoad.letRun(UNDISTURBED);
        // The first reads also pay for the compiler.
        readers.meanSeconds(cluster, completedFuture(null), nothing);
        for (int run = 0; run < runs; run++) {
          undisturbed.add(readers.meanSeconds(cluster, completedFuture(null), nothing));
          results.add("no balancer: time of a read, ms", contender, 1000 * undisturbed.get(run));
          for (String flags : allFlags) {
            // A baseline without moves must not dilute the bounded run's slowdown.
            double seconds =
                readers.meanSeconds(
                    cluster, cluster.firstMove(), () -> balance(cluster, flags, duration, results));
            results.add(flags + ": time of a read, ms", contender, 1000 * seconds);
            disturbed.put(flags, seconds);
            cluster.reset();
          }
        }
      }
      disturbed.forEach(
          (flags, seconds) ->
              results.add(
                  flags + ": slowdown of the readers, %",
                  contender,
                  100 * (seconds / Stats.meanOf(undisturbed) - 1)));
    };
  }

  private static void balance(
      UnbalancedCluster cluster, String flags, Duration duration, Results results)
      throws Exception {
    Stopwatch running = Stopwatch.createStarted();
    cluster.run(
        ToolRun.ENTROPY_BALANCER,
        "%s -maxDuration %ds".formatted(flags, duration.toSeconds()).split(" ", -1));
    double seconds = Results.seconds(running.elapsed());
    results.add(
        flags + ": MiB moved a second",
        Contender.PRODUCT,
        (double) cluster.bytesMoved() / MIB / seconds);
  }

  /** Each reader waits for its last read, so the time of a read is the inverse of their rate. */
  private static double busyReaders(UnbalancedCluster cluster, CompletableFuture<?> from, Work work)
      throws Exception {
    try (BusyReaders readers =
        new BusyReaders(cluster.fs, ZipfReaders.popularity(cluster.files), BUSY_READERS)) {
      ReadLoad.letRun(WARMING_UP);
      Future<Long> fromNanos = from.thenApply(done -> System.nanoTime());
      Future<Long> readsBefore = from.thenApply(done -> readers.reads());
      work.run();
      return BUSY_READERS
          * Results.seconds(Duration.ofNanos(System.nanoTime() - fromNanos.get()))
          / (double) (readers.reads() - readsBefore.get());
    }
  }

  private static double arrivals(UnbalancedCluster cluster, CompletableFuture<?> from, Work work)
      throws Exception {
    try (RandomArrivals readers =
        new RandomArrivals(cluster.shortReads(), ReadLoad.HEAVY.rates(cluster))) {
      ReadLoad.letRun(WARMING_UP);
      Future<Long> fromNanos = from.thenApply(done -> System.nanoTime());
      work.run();
      return ReadLoad.meanSeconds(
          ReadLoad.between(readers.finish(), fromNanos.get(), Long.MAX_VALUE));
    }
  }
}
