package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Stopwatch;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import io.hdfsentropy.testbed.kernel.KernelCluster;
import io.hdfsentropy.testbed.kernel.KernelNode;
import io.hdfsentropy.testbed.kernel.SteadyLoad;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;

/** How soon a sick disk is noticed and emptied. Stock can do neither. */
final class SickDiskScenarios {
  private static final Duration PATIENCE = Duration.ofMinutes(20);

  /** A node that is slow as a whole is reported in less. */
  private static final Duration WHOLE_CLUSTER_SLOW = Duration.ofSeconds(200);

  private static final int SOLE_REPLICAS = 120;

  private SickDiskScenarios() {}

  static List<Scenario> all() {
    return List.of(
        DiskMonitorScenarios.ofTheProduct(
            "disk-sick",
            "under 54 readers, single disks turn slow, then a whole node, then the whole cluster",
            (contender, runs, results) -> {
              for (int run = 0; run < runs; run++) {
                notice(run, results);
              }
            }),
        DiskMonitorScenarios.ofTheProduct(
            "disk-drain",
            "the balancer empties a disk at a tenth of its rate, and one that fails 5% of its"
                + " reads",
            Scenario.eachRun((contender, results) -> drain(results))));
  }

  /** Makes the disks so many times slower, and waits until the NameNode has reported them all. */
  static double secondsUntilSlow(KernelCluster cluster, List<KernelNode.SlowDisk> disks, int factor)
      throws IOException {
    for (KernelNode.SlowDisk disk : disks) {
      disk.setRate(disk.bytesPerSecond() / factor);
    }
    return secondsUntil(() -> disks.stream().allMatch(disk -> cluster.reports.says(disk, "slow")));
  }

  private static double secondsUntil(Callable<Boolean> condition) {
    Stopwatch stopwatch = Stopwatch.createStarted();
    await("the NameNode's report").atMost(PATIENCE).until(condition);
    return Results.seconds(stopwatch.elapsed());
  }

  private static void notice(int run, Results results) throws Exception {
    try (KernelCluster cluster =
        DiskClusterScenarios.measuredCluster(Contender.PRODUCT, Map.of())) {
      List<TestFile> files =
          cluster.write("/files", DiskClusterScenarios.BLOCKS, KernelCluster.BLOCK_BYTES);
      List<KernelNode> nodes = cluster.nodes();
      try (SteadyLoad load = new SteadyLoad(cluster, files, DiskClusterScenarios.READERS)) {
        // Each run takes other disks, on a fast node and on a slow one in turn.
        for (int factor : List.of(10, 3)) {
          KernelNode.SlowDisk disk =
              nodes
                  .get((3 * run + run / 2 + (factor == 3 ? 0 : 3)) % nodes.size())
                  .disks
                  .get(run % 3);
          results.add(
              "seconds until a disk " + factor + " times slower is reported",
              Contender.PRODUCT,
              secondsUntilSlow(cluster, List.of(disk), factor));
          disk.heal();
        }
        KernelNode whole = nodes.get(nodes.size() - 1);
        results.add(
            "seconds until a whole node 10 times slower is reported",
            Contender.PRODUCT,
            secondsUntilSlow(cluster, whole.disks, 10));
        int reportsBefore = cluster.reports.count();
        for (KernelNode.SlowDisk disk : whole.disks) {
          disk.heal();
        }
        results.add(
            "seconds until it has returned once it is well",
            Contender.PRODUCT,
            secondsUntil(
                () ->
                    cluster.disks().stream()
                        .noneMatch(disk -> cluster.reports.says(disk, "slow"))));
        cluster.requireNoFalseReports();
        for (KernelNode.SlowDisk disk : cluster.disks()) {
          disk.setRate(disk.bytesPerSecond() / 5);
        }
        Thread.sleep(WHOLE_CLUSTER_SLOW.toMillis());
        results.add(
            "reports since, with the whole cluster 5 times slower",
            Contender.PRODUCT,
            cluster.reports.count() - reportsBefore);
        cluster.setThrottled(false);
      }
      cluster.verify(files);
    }
  }

  private static void drain(Results results) throws Exception {
    try (KernelCluster cluster =
        DiskClusterScenarios.measuredCluster(Contender.PRODUCT, DiskClusterScenarios.SYNCED)) {
      List<TestFile> files =
          new ArrayList<>(
              cluster.write("/files", DiskClusterScenarios.BLOCKS, KernelCluster.BLOCK_BYTES));
      KernelNode.SlowDisk disk = cluster.nodes().get(3).disks.get(0);
      cluster.emptyCaches();
      disk.setRate(disk.bytesPerSecond() / 10);
      double secondsToRead =
          (double) disk.blockFiles().size() * KernelCluster.BLOCK_BYTES / disk.bytesPerSecond();
      double seconds = secondsToEmpty(cluster, disk);
      results.add("seconds to empty a slow disk", Contender.PRODUCT, seconds);
      results.add("over the time to read it", Contender.PRODUCT, seconds / secondsToRead);
      files.addAll(cluster.write("/sole", SOLE_REPLICAS, KernelCluster.BLOCK_BYTES, (short) 1));
      drainFailingDisk(cluster, files, results);
    }
  }

  private static void drainFailingDisk(KernelCluster cluster, List<TestFile> files, Results results)
      throws Exception {
    KernelNode.SlowDisk disk = cluster.nodes().get(3).disks.get(1);
    Multiset<Path> copies = HashMultiset.create();
    for (KernelNode.SlowDisk each : cluster.disks()) {
      each.blockFiles().forEach(file -> copies.add(file.getFileName()));
    }
    results.add(
        "failing disk: sole replicas on it",
        Contender.PRODUCT,
        (double)
            disk.blockFiles().stream()
                .filter(file -> copies.count(file.getFileName()) == 1)
                .count());
    // The tests of so slow a disk make only five requests a minute, and would need long to meet 5%.
    disk.setErrors(0.5);
    results.add(
        "failing disk: seconds until half of its reads failing is reported",
        Contender.PRODUCT,
        secondsUntil(() -> cluster.reports.says(disk, "failing")));
    disk.setErrors(0.05);
    results.add(
        "failing disk: seconds to empty it", Contender.PRODUCT, secondsToEmpty(cluster, disk));
    disk.setErrors(1);
    cluster.verify(files);
    results.add("failing disk: files that read back whole", Contender.PRODUCT, files.size());
    results.add(
        "failing disk: bad replicas on any disk",
        Contender.PRODUCT,
        badReplicas(cluster, disk, files));
  }

  /** The time runs from the operator's first command to the end of the balancer's whole run. */
  private static double secondsToEmpty(KernelCluster cluster, KernelNode.SlowDisk disk)
      throws Exception {
    Stopwatch stopwatch = Stopwatch.createStarted();
    disk.mark("drain");
    ToolRun run = ToolRun.of(cluster.conf(), ToolRun.ENTROPY_BALANCER);
    double seconds = Results.seconds(stopwatch.elapsed());
    checkState(
        run.exitCode() == 0 && run.out().contains("can be pulled"), "The balancer failed: %s", run);
    // Listing a directory is a read too, and could fail.
    disk.setErrors(0);
    checkState(disk.blockFiles().isEmpty(), "%s is not empty", disk.directory());
    return seconds;
  }

  private static int badReplicas(
      KernelCluster cluster, KernelNode.SlowDisk emptied, List<TestFile> files) throws IOException {
    Set<HashCode> contents =
        files.stream()
            .map(file -> Hashing.murmur3_128().hashBytes(file.content()))
            .collect(Collectors.toSet());
    cluster.setThrottled(false);
    int bad = 0;
    for (KernelNode.SlowDisk disk : cluster.disks()) {
      for (Path file : disk.equals(emptied) ? List.<Path>of() : disk.blockFiles()) {
        try {
          // The balancer's lock file has a block of a few bytes.
          bad +=
              Files.size(file) < 256
                      || contents.contains(MoreFiles.asByteSource(file).hash(Hashing.murmur3_128()))
                  ? 0
                  : 1;
        } catch (NoSuchFileException e) {
          // It was the old replica of a move.
        }
      }
    }
    return bad;
  }
}
