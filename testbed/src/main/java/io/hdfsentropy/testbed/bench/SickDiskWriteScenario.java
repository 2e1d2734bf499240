package io.hdfsentropy.testbed.bench;

import com.google.common.base.Stopwatch;
import com.google.common.math.Quantiles;
import io.hdfsentropy.testbed.kernel.KernelCluster;
import io.hdfsentropy.testbed.kernel.KernelNode;
import io.hdfsentropy.testbed.kernel.SyncedWriters;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writers beside a slow disk. */
final class SickDiskWriteScenario {
  private static final int WRITERS = 24;
  private static final Duration WRITE_TIME = Duration.ofSeconds(30);
  private static final int LOGS = 6;
  private static final Duration LOG_TIME = Duration.ofSeconds(15);

  private final KernelCluster cluster;
  private final Contender contender;
  private final Results results;
  private final SyncedWriters writers;

  private SickDiskWriteScenario(KernelCluster cluster, Contender contender, Results results) {
    this.cluster = cluster;
    this.contender = contender;
    this.results = results;
    this.writers = new SyncedWriters(cluster);
  }

  static Scenario scenario() {
    return DiskClusterScenarios.onKernelDisks(
        "disk-write",
        "24 writers of whole blocks, and 6 write-ahead logs; then with one disk at a tenth of its"
            + " rate",
        (contender, runs, results) -> {
          try (KernelCluster cluster = DiskClusterScenarios.measuredCluster(contender, Map.of())) {
            new SickDiskWriteScenario(cluster, contender, results).measure(runs);
          }
        });
  }

  private void measure(int runs) throws Exception {
    double[] healthy = measure("healthy", runs);
    KernelNode.SlowDisk ailing = cluster.disks().get(cluster.disks().size() - 1);
    ailing.setRate(ailing.bytesPerSecond() / 10);
    if (contender == Contender.PRODUCT) {
      Stopwatch slow = Stopwatch.createStarted();
      writers.appendToLogs(
          LOGS, () -> !cluster.reports.says(ailing, "slow") && slow.elapsed().toMinutes() < 5);
      results.add(
          "seconds until the logs alone have it reported",
          contender,
          Results.seconds(slow.elapsed()));
    }
    double[] sick = measure("one slow disk", runs);
    results.add("throughput over the healthy one", contender, sick[0] / healthy[0]);
    results.add("p99 of a flush over the healthy one", contender, sick[1] / healthy[1]);
  }

  /** Returns the medians of the throughput and of a flush's p99. */
  private double[] measure(String title, int runs) throws Exception {
    List<Double> throughputs = new ArrayList<>();
    List<Double> p99s = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      p99s.add(
          1000 * Results.p99Seconds(writers.appendToLogs(LOGS, SyncedWriters.lasting(LOG_TIME))));
      throughputs.add(writers.writeBlocks(WRITERS, WRITE_TIME) / 1e6);
      results.add(title + ": MB/s written", contender, throughputs.get(run));
      results.add(title + ": p99 of a flush, ms", contender, p99s.get(run));
    }
    return new double[] {Quantiles.median().compute(throughputs), Quantiles.median().compute(p99s)};
  }
}
