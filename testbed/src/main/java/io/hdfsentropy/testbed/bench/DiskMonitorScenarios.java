package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.ToolRun;
import io.hdfsentropy.testbed.kernel.KernelCluster;
import io.hdfsentropy.testbed.kernel.KernelNode;
import io.hdfsentropy.testbed.kernel.SteadyLoad;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdfs.DFSConfigKeys;

/** How well the disk monitor measures, and what it costs. Only the product has any of it. */
final class DiskMonitorScenarios {
  private static final Duration TIME_TO_MEASURE = Duration.ofMinutes(2);

  /** Each disk's rate is sampled once in this time. */
  private static final Duration STEADY_PERIOD = Duration.ofMinutes(10);

  private DiskMonitorScenarios() {}

  static List<Scenario> all() {
    return List.of(
        ofTheProduct(
            "disk-short",
            "two small nodes on kernel disks measure them, and report a slow one",
            Scenario.eachRun((contender, results) -> shortCase(results))),
        ofTheProduct(
            "disk-rates",
            "the error of the measured rates, and the balancer's service on them under changing"
                + " load",
            Scenario.eachRun((contender, results) -> rates(results))),
        ofTheProduct(
            "disk-cost",
            "two idle nodes of 24 disks, one with the disk monitor and one without",
            Scenario.eachRun((contender, results) -> cost(results))));
  }

  static Scenario ofTheProduct(String name, String description, Scenario.Body body) {
    return DiskClusterScenarios.onKernelDisks(name, description, body).ofTheProductAlone();
  }

  private static void shortCase(Results results) throws Exception {
    List<KernelCluster.NodeSpec> nodes =
        List.of(new KernelCluster.NodeSpec(2, 4, true), new KernelCluster.NodeSpec(2, 12, true));
    try (KernelCluster cluster =
        new KernelCluster(nodes, true, Map.of(DFSConfigKeys.DFS_REPLICATION_KEY, "1"))) {
      DiskClusterScenarios.awaitMeasured(cluster, cluster.nodes());
      double error = largestErrorPercent(cluster);
      // Only a fault comes near this, however busy the machine is.
      checkState(error < 50, "A measured rate is off by %s%", error);
      results.add("largest error of a node's rate, %", Contender.PRODUCT, error);
      List<TestFile> files = cluster.write("/files", 16, KernelCluster.BLOCK_BYTES);
      KernelNode.SlowDisk ailing = cluster.nodes().get(1).disks.get(0);
      try (SteadyLoad load = new SteadyLoad(cluster, files, 4)) {
        results.add(
            "time until a slow disk is reported, s",
            Contender.PRODUCT,
            SickDiskScenarios.secondsUntilSlow(cluster, List.of(ailing), 10));
        cluster.setThrottled(false);
      }
      cluster.verify(files);
    }
  }

  private static void rates(Results results) throws Exception {
    try (KernelCluster cluster = DiskClusterScenarios.diskCluster(Contender.PRODUCT, Map.of())) {
      addError("idle and empty", cluster, results);
      List<TestFile> files =
          cluster.write("/files", DiskClusterScenarios.BLOCKS, KernelCluster.BLOCK_BYTES);
      cluster.restartUnmeasured();
      addError("idle, with blocks", cluster, results);
      cluster.restartUnmeasured();
      try (SteadyLoad load = new SteadyLoad(cluster, files, DiskClusterScenarios.READERS)) {
        addError("under load", cluster, results);
      }
      // The service starts from rates that were found under load, which is the harder case.
      checkState(
          ToolRun.of(cluster.conf(), ToolRun.ENTROPY_BALANCER).exitCode() == 0,
          "The balancer failed");
      results.add(
          "replicas that the service moved",
          Contender.PRODUCT,
          movedUnderChangingLoad(cluster, files));
      results.add("largest error after that, %", Contender.PRODUCT, largestErrorPercent(cluster));
      cluster.verify(files);
    }
  }

  /** The time counts from the launch of the DataNodes' processes. */
  private static void addError(String title, KernelCluster cluster, Results results)
      throws Exception {
    Thread.sleep(Math.max(0, TIME_TO_MEASURE.minus(cluster.sinceDataNodesStarted()).toMillis()));
    results.add(
        "largest error of a node's rate, " + title + ", %",
        Contender.PRODUCT,
        largestErrorPercent(cluster));
  }

  private static double largestErrorPercent(KernelCluster cluster) throws Exception {
    Map<String, JsonNode> shown = cluster.shownNodes();
    return 100
        * cluster.nodes().stream()
            .mapToDouble(
                node ->
                    Math.abs(
                        requireNonNull(shown.get(node.host)).path("measuredMbPerS").asDouble()
                                * 1e6
                                / node.bytesPerSecond()
                            - 1))
            .max()
            .orElseThrow();
  }

  private static int movedUnderChangingLoad(KernelCluster cluster, List<TestFile> files)
      throws Exception {
    ReplicaLayout layout = new ReplicaLayout(cluster.fs(), files);
    int[] readers = {0, DiskClusterScenarios.READERS, 0, 0, 6, 0, 0, 18};
    try (ToolProcess service =
        cluster.spawn(
            ToolRun.ENTROPY_BALANCER, "-Ddfs.balancer.service.interval=10s", "-asService")) {
      for (int count : readers) {
        try (SteadyLoad load = new SteadyLoad(cluster, files, count)) {
          Thread.sleep(STEADY_PERIOD.dividedBy(readers.length).toMillis());
        }
      }
      checkState(!service.hasEnded(), "The service has ended");
    }
    return layout.movedReplicas().size();
  }

  private static void cost(Results results) throws Exception {
    List<KernelCluster.NodeSpec> nodes =
        List.of(new KernelCluster.NodeSpec(24, 6, false), new KernelCluster.NodeSpec(24, 6, true));
    try (KernelCluster cluster =
        new KernelCluster(nodes, true, Map.of(DFSConfigKeys.DFS_REPLICATION_KEY, "2"))) {
      DiskClusterScenarios.awaitMeasured(cluster, cluster.nodes().subList(1, 2));
      cluster.write("/files", 96, KernelCluster.BLOCK_BYTES);
      List<Usage> before = cluster.nodes().stream().map(Usage::of).toList();
      Thread.sleep(STEADY_PERIOD.toMillis());
      for (int i = 0; i < nodes.size(); i++) {
        Contender contender = nodes.get(i).isMonitored() ? Contender.PRODUCT : Contender.STOCK;
        Usage after = Usage.of(cluster.nodes().get(i));
        results.add(
            "the DataNode's CPU time, % of a core",
            contender, 100 * Results.ratio(after.cpu.minus(before.get(i).cpu), STEADY_PERIOD));
        results.add(
            "a disk's busy time, %",
            contender,
            100 * Results.ratio(after.meanBusy.minus(before.get(i).meanBusy), STEADY_PERIOD));
      }
    }
  }

  private record Usage(Duration cpu, Duration meanBusy) {
    static Usage of(KernelNode node) {
      Duration busy = Duration.ZERO;
      try {
        for (KernelNode.SlowDisk disk : node.disks) {
          busy = busy.plus(disk.busyTime());
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return new Usage(node.cpuTime(), busy.dividedBy(node.disks.size()));
    }
  }
}
