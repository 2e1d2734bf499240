package io.hdfsentropy.testbed.bench;

import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.ToolRun;
import io.hdfsentropy.testbed.kernel.KernelCluster;
import io.hdfsentropy.testbed.kernel.SteadyLoad;
import io.hdfsentropy.testbed.kernel.SyncedWriters;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Does to healthy disks whatever might make one look sick. Any report fails the scenario. */
final class FalseAlarmScenario {
  private static final Duration PHASE = Duration.ofSeconds(25);
  private static final int PHASES_OF_A_RUN = 4;

  private FalseAlarmScenario() {}

  static Scenario scenario() {
    return DiskMonitorScenarios.ofTheProduct(
        "disk-thrash",
        "healthy disks under changing mixes of readers, writers, logs, balancing and restarts",
        (contender, runs, results) -> thrash(runs, results));
  }

  private static void thrash(int runs, Results results) throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    try (KernelCluster cluster =
        DiskClusterScenarios.measuredCluster(
            Contender.PRODUCT, DiskClusterScenarios.PLACED_BY_STOCK)) {
      List<TestFile> files =
          new ArrayList<>(
              cluster.write("/large", DiskClusterScenarios.BLOCKS / 2, KernelCluster.BLOCK_BYTES));
      files.addAll(cluster.write("/small", DiskClusterScenarios.BLOCKS, 8 << 10));
      SyncedWriters writers = new SyncedWriters(cluster);
      try (ToolProcess balancer =
          cluster.spawn(
              ToolRun.ENTROPY_BALANCER, "-Ddfs.balancer.service.interval=10s", "-asService")) {
        for (int phase = 0; phase < runs * PHASES_OF_A_RUN; phase++) {
          if (phase % PHASES_OF_A_RUN == 1) {
            cluster.restart(cluster.nodes().get(random.nextInt(cluster.nodes().size())));
          }
          int clients = 1 << random.nextInt(5);
          List<TestFile> read =
              random.nextBoolean()
                  ? files
                  : files.subList(DiskClusterScenarios.BLOCKS / 2, files.size());
          try (SteadyLoad load =
              new SteadyLoad(
                  cluster,
                  read,
                  List.of(0, 2, 12, DiskClusterScenarios.READERS).get(random.nextInt(4)))) {
            if (random.nextBoolean()) {
              writers.writeBlocks(clients, PHASE);
            } else {
              writers.appendToLogs(clients, SyncedWriters.lasting(PHASE));
            }
          }
        }
      }
      results.add("disks reported as sick", Contender.PRODUCT, cluster.reports.count());
      cluster.verify(files);
    }
  }
}
