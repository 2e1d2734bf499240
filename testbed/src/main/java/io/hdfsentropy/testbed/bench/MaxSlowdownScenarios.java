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

  /** The kernel writes back half a minute late, and this lets the balancer feel that. */
  private static final Duration DURATION_ON_KERNEL_DISKS = Duration.ofSeconds(90);

  private static final Duration WARMING_UP = Duration.ofSeconds(3);
  private static final Duration UNDISTURBED = Duration.ofSeconds(20);

  private static final int BUSY_READERS = 6;

  private MaxSlowdownScenarios() {}

  /** What goes on while the clients read. */
  private interface Work {
    /** Returns how much longer the disks may be busy with it. */
    Duration run() throws Exception;
  }

  /** The mean time of the reads, and the time in which they came over that of the work. */
  private record Reads(double meanSeconds, double stretch) {
    /** Harm that shows after the work counts as if it had come during it. */
    double slowdownOver(double undisturbedSeconds) {
      return (meanSeconds / undisturbedSeconds - 1) * stretch;
    }
  }

  /** A kind of client. */
  private interface Readers {
    /** The reads from that moment until the work has ended and its writes are on the disks. */
    Reads during(UnbalancedCluster cluster, CompletableFuture<?> from, Work work) throws Exception;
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
                    "3m"))
            .ofTheProductAlone(),
        DiskClusterScenarios.onKernelDisks(
                "disk-max-slowdown",
                "the same for 90 seconds on 18 kernel disks, among reads that arrive at random",
                trials(kernel, MaxSlowdownScenarios::arrivals, DURATION_ON_KERNEL_DISKS, "384k"))
            .ofTheProductAlone());
  }

  /** All trials start from one layout, so each is set against all the undisturbed reads. */
  private static Scenario.Body trials(
      UnbalancedCluster.Starter starter, Readers readers, Duration duration, String... fixedPaces) {
    List<String> allFlags = new ArrayList<>(List.of(BOUND));
    for (String pace : fixedPaces) {
      allFlags.add("-pace " + pace);
    }
    return (contender, runs, results) -> {
      List<Double> undisturbed = new ArrayList<>();
      ListMultimap<String, Reads> disturbed = LinkedListMultimap.create();
      try (UnbalancedCluster cluster = starter.start()) {
        Work nothing =
            () -> {
              ReadLoad.letRun(UNDISTURBED);
              return Duration.ZERO;
            };
        // The first reads also pay for the compiler.
        readers.during(cluster, completedFuture(null), nothing);
        for (int run = 0; run < runs; run++) {
          undisturbed.add(readers.during(cluster, completedFuture(null), nothing).meanSeconds);
          results.add("no balancer: time of a read, ms", contender, 1000 * undisturbed.get(run));
          for (String flags : allFlags) {
            Stopwatch running = Stopwatch.createUnstarted();
            // A baseline without moves must not dilute the bounded run's slowdown.
            Reads reads =
                readers.during(
                    cluster, cluster.firstMove(), () -> balance(cluster, flags, duration, running));
            results.add(
                flags + ": MiB moved a second",
                contender,
                (double) cluster.bytesMoved() / MIB / Results.seconds(running.elapsed()));
            results.add(flags + ": time of a read, ms", contender, 1000 * reads.meanSeconds);
            disturbed.put(flags, reads);
            cluster.reset();
          }
        }
      }
      disturbed.forEach(
          (flags, reads) ->
              results.add(
                  flags + ": slowdown of the readers, %",
                  contender,
                  100 * reads.slowdownOver(Stats.meanOf(undisturbed))));
    };
  }

  private static Duration balance(
      UnbalancedCluster cluster, String flags, Duration duration, Stopwatch running)
      throws Exception {
    running.start();
    cluster.run(
        ToolRun.ENTROPY_BALANCER,
        "%s -maxDuration %ds".formatted(flags, duration.toSeconds()).split(" ", -1));
    running.stop();
    return cluster.writeBack;
  }

  /** Each reader waits for its last read, so the time of a read is the inverse of their rate. */
  private static Reads busyReaders(UnbalancedCluster cluster, CompletableFuture<?> from, Work work)
      throws Exception {
    try (BusyReaders readers =
        new BusyReaders(cluster.fs, ZipfReaders.popularity(cluster.files), BUSY_READERS)) {
      ReadLoad.letRun(WARMING_UP);
      Future<Long> fromNanos = from.thenApply(done -> System.nanoTime());
      Future<Long> readsBefore = from.thenApply(done -> readers.reads());
      work.run();
      return new Reads(
          BUSY_READERS
              * Results.seconds(Duration.ofNanos(System.nanoTime() - fromNanos.get()))
              / (double) (readers.reads() - readsBefore.get()),
          1);
    }
  }

  private static Reads arrivals(UnbalancedCluster cluster, CompletableFuture<?> from, Work work)
      throws Exception {
    try (RandomArrivals readers =
        new RandomArrivals(cluster.shortReads(), ReadLoad.HEAVY.rates(cluster))) {
      ReadLoad.letRun(WARMING_UP);
      Future<Long> fromNanos = from.thenApply(done -> System.nanoTime());
      Duration after = work.run();
      double worked = (double) (System.nanoTime() - fromNanos.get());
      ReadLoad.letRun(after);
      return new Reads(
          ReadLoad.meanSeconds(ReadLoad.between(readers.finish(), fromNanos.get(), Long.MAX_VALUE)),
          1 + (double) after.toNanos() / worked);
    }
  }
}
