package io.hdfsentropy.testbed.bench;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.testbed.Clients;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.kernel.KernelCluster;
import io.hdfsentropy.testbed.kernel.KernelNode;
import io.hdfsentropy.testbed.kernel.SlowDisks;
import io.hdfsentropy.testbed.kernel.SteadyLoad;
import io.hdfsentropy.testbed.kernel.Yardstick;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;

/** Scans and measurements on kernel block devices, with no disks file. */
final class DiskClusterScenarios {
  static final int BLOCKS = 360;
  static final int READERS = 54;
  static final ImmutableMap<String, String> PLACED_BY_STOCK =
      ImmutableMap.of(
          DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
          BlockPlacementPolicyDefault.class.getName());

  /** Without this, the page cache would take all that so small a cluster writes. */
  static final ImmutableMap<String, String> SYNCED =
      ImmutableMap.of(DFSConfigKeys.DFS_DATANODE_SYNCONCLOSE_KEY, "true");

  private static final Duration SLOW_BEFORE_THE_SCAN = Duration.ofSeconds(30);

  private DiskClusterScenarios() {}

  static List<Scenario> all() {
    return List.of(
        onKernelDisks(
            "disk-scan",
            "18 kernel disks, 360 stock-placed blocks, 54 readers; then one disk at a tenth of its"
                + " rate",
            DiskClusterScenarios::scan),
        onKernelDisks(
            "disk-scan-mixed",
            "the same with blocks of mixed sizes, and with readers on the nodes",
            DiskClusterScenarios::mixed));
  }

  /** A scenario that says why it is skipped where the machine cannot run it. */
  static Scenario onKernelDisks(String name, String description, Scenario.Body body) {
    return new Scenario(
        name,
        description,
        (contender, runs, results) -> {
          Optional<String> obstacle = SlowDisks.obstacle();
          if (obstacle.isPresent()) {
            System.out.println("skipped, as " + obstacle.get() + ".");
          } else {
            body.measure(contender, runs, results);
          }
        });
  }

  /** Six nodes of three disks: in each of three racks one with 2 MB/s a disk, and one with 6. */
  static KernelCluster diskCluster(Contender contender, Map<String, String> overrides)
      throws IOException {
    boolean isProduct = contender == Contender.PRODUCT;
    List<KernelCluster.NodeSpec> nodes =
        new ArrayList<>(Collections.nCopies(3, new KernelCluster.NodeSpec(3, 2, isProduct)));
    nodes.addAll(Collections.nCopies(3, new KernelCluster.NodeSpec(3, 6, isProduct)));
    Map<String, String> settings = new HashMap<>(overrides);
    settings.put(
        DFSConfigKeys.DFS_NAMENODE_READ_CONSIDERLOAD_KEY,
        String.valueOf(contender == Contender.TUNED));
    return new KernelCluster(nodes, isProduct, settings);
  }

  static void awaitMeasured(KernelCluster cluster, List<KernelNode> nodes) {
    await("the measured rates")
        .atMost(TestCluster.PATIENCE.multipliedBy(3))
        .pollInterval(Duration.ofSeconds(2))
        .until(
            () -> {
              Map<String, JsonNode> shown = cluster.shownNodes();
              return nodes.stream()
                  .allMatch(
                      node ->
                          shown.containsKey(node.host)
                              && shown
                                  .get(node.host)
                                  .path("disks")
                                  .findValuesAsText("state")
                                  .equals(Collections.nCopies(node.disks.size(), "measured")));
            });
  }

  private static void scan(Contender contender, int runs, Results results) throws Exception {
    try (KernelCluster cluster = measuredCluster(contender, PLACED_BY_STOCK)) {
      List<TestFile> files = cluster.write("/whole", BLOCKS, KernelCluster.BLOCK_BYTES);
      Scans scans = new Scans(cluster, contender, runs, results);
      scans.fromOutside("healthy", files);

      KernelNode.SlowDisk ailing = cluster.disks().get(cluster.disks().size() - 1);
      ailing.setRate(ailing.bytesPerSecond() / 10);
      cluster.emptyCaches();
      try (SteadyLoad load = new SteadyLoad(cluster, files, READERS)) {
        Thread.sleep(SLOW_BEFORE_THE_SCAN.toMillis());
      }
      scans.fromOutside("one slow disk", files);
      cluster.verify(files);
    }
  }

  private static void mixed(Contender contender, int runs, Results results) throws Exception {
    try (KernelCluster cluster = measuredCluster(contender, PLACED_BY_STOCK)) {
      List<TestFile> whole = cluster.write("/whole", BLOCKS, KernelCluster.BLOCK_BYTES);
      List<TestFile> mixed = new ArrayList<>(whole.subList(0, BLOCKS / 2));
      mixed.addAll(cluster.write("/large", BLOCKS / 6, 2 * KernelCluster.BLOCK_BYTES));
      mixed.addAll(cluster.write("/small", 2 * BLOCKS, KernelCluster.BLOCK_BYTES / 16));
      Scans scans = new Scans(cluster, contender, runs, results);
      scans.fromOutside("mixed sizes", mixed);
      scans.fromTheNodes("readers on the nodes", whole);
      cluster.verify(mixed);
    }
  }

  static KernelCluster measuredCluster(Contender contender, Map<String, String> overrides)
      throws IOException {
    KernelCluster cluster = diskCluster(contender, overrides);
    try {
      awaitMeasured(cluster, contender == Contender.PRODUCT ? cluster.nodes() : List.of());
      return cluster;
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  private record Scans(KernelCluster cluster, Contender contender, int runs, Results results) {
    /** The yardstick takes turns with the product, on the same blocks and in the same order. */
    void fromOutside(String title, List<TestFile> files) throws Exception {
      for (int run = 0; run < runs; run++) {
        List<TestFile> order = shuffled(files);
        double overLimit = once(title, order, file -> file.readWith(cluster.fs()));
        if (contender == Contender.PRODUCT) {
          try (Yardstick yardstick = new Yardstick(cluster)) {
            results.add(
                title + ": time over the yardstick's",
                contender,
                overLimit / once(title + ", yardstick", order, yardstick::read));
          }
        }
      }
    }

    void fromTheNodes(String title, List<TestFile> files) throws Exception {
      List<FileSystem> clients = new ArrayList<>();
      for (KernelNode node : cluster.nodes()) {
        clients.add(cluster.clientOn(node));
      }
      for (int run = 0; run < runs; run++) {
        once(
            title,
            shuffled(files),
            file ->
                file.readWith(clients.get(ThreadLocalRandom.current().nextInt(clients.size()))));
      }
    }

    private double once(String title, List<TestFile> files, Clients.Task<TestFile> reader)
        throws Exception {
      cluster.emptyCaches();
      Stopwatch stopwatch = Stopwatch.createStarted();
      List<Duration> readTimes = Clients.forEach(files, READERS, reader);
      double overLimit = Results.ratio(stopwatch.elapsed(), cluster.timeAtFullRate(files));
      results.add(title + ": time over the limit", contender, overLimit);
      results.add(title + ": p99 of a read, s", contender, Results.p99Seconds(readTimes));
      return overLimit;
    }

    private static List<TestFile> shuffled(List<TestFile> files) {
      List<TestFile> order = new ArrayList<>(files);
      Collections.shuffle(order);
      return order;
    }
  }
}
