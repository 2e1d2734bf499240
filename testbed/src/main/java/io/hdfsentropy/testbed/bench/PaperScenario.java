package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.TestCluster.cluster;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.Clients;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.Replicas;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * The experiment of Zhou, Zhong and Li: the time to read everything from 18 nodes at replication 1,
 * spread evenly and then balanced by entropy. Sizes and rates are divided by the same number.
 */
final class PaperScenario {
  private static final int SCALE = 256;
  private static final long BLOCK_BYTES = 128 * 1024;
  private static final List<Double> GIGABYTES = List.of(5.75, 11.5, 17.25, 23.0, 28.75);
  private static final Hardware DISK_A = Hardware.of("a", 482.0 / SCALE).aged(13_128);
  private static final Hardware DISK_B = Hardware.of("b", 574.0 / SCALE).aged(4_184);

  /** A second reader keeps the disk busy while the first asks for its next file. */
  private static final int READERS_PER_NODE = 2;

  /** Mean times to read everything. */
  private record Seconds(double failingReads, double healthy) {}

  private PaperScenario() {}

  static Scenario scenario() {
    return new Scenario(
            "paper",
            "the storage entropy paper's 18 nodes, evenly filled (stock) and then balanced",
            (contender, runs, results) -> {
              for (double gigabytes : GIGABYTES) {
                measure(gigabytes, runs, results);
              }
            })
        .ofTheProductAlone();
  }

  private static void measure(double gigabytes, int runs, Results results) throws Exception {
    try (TestCluster cluster =
        cluster()
            .nodes(8, DISK_A)
            .nodes(10, DISK_B)
            .blockBytes(BLOCK_BYTES)
            .set("dfs.entropy.reliability", "age")
            .start()) {
      fillEvenly(cluster, (int) (gigabytes * 1024 * MIB / SCALE / BLOCK_BYTES));
      // Loads the classes, and lets the JVM compile them.
      cluster.verify();
      Seconds even = scan(cluster, runs);
      // The default goal stops short of the targets, which the paper reaches.
      balance(cluster);
      add(results, gigabytes + " GB, default goal", even, scan(cluster, runs));
      balance(cluster, "-threshold", "1");
      add(results, gigabytes + " GB, -threshold 1", even, scan(cluster, runs));
    }
  }

  private static void balance(TestCluster cluster, String... flags) throws Exception {
    ToolRun balancer = cluster.run(ToolRun.ENTROPY_BALANCER, flags);
    checkState(balancer.exitCode() == 0, "The balancer ended with %s", balancer);
    cluster.verify();
  }

  /** As in the paper: equal parts, and what is left over on nodes drawn at random. */
  private static void fillEvenly(TestCluster cluster, int blocks) throws IOException {
    List<TestNode> nodes = new ArrayList<>(cluster.nodes());
    Collections.shuffle(nodes, new Random(blocks));
    for (int i = 0; i < nodes.size(); i++) {
      int share = blocks / nodes.size() + (i < blocks % nodes.size() ? 1 : 0);
      cluster.files(share).replication(1).on(List.of(nodes.get(i))).write();
    }
    Multiset<String> counts = cluster.replicas().countByHost(cluster.allFiles());
    checkState(
        nodes.stream().allMatch(node -> counts.count(node.host()) <= blocks / nodes.size() + 1),
        "Not spread evenly: %s",
        counts);
  }

  private static Seconds scan(TestCluster cluster, int runs) throws IOException {
    return new Seconds(
        meanScanSeconds(cluster, /* faultyReads= */ true, runs),
        meanScanSeconds(cluster, /* faultyReads= */ false, runs));
  }

  /** All nodes are read at once, as by map tasks, so the slowest sets the time. */
  private static double meanScanSeconds(TestCluster cluster, boolean faultyReads, int runs)
      throws IOException {
    Replicas replicas = cluster.replicas();
    List<List<TestFile>> filesByNode =
        List.copyOf(
            cluster.allFiles().stream()
                .collect(Collectors.groupingBy(file -> replicas.countByHost(List.of(file))))
                .values());
    cluster.dataNodes().setFaultyReads(faultyReads);
    Stopwatch stopwatch = Stopwatch.createStarted();
    for (int run = 0; run < runs; run++) {
      Clients.forAll(filesByNode, files -> Clients.forEach(files, READERS_PER_NODE, cluster::read));
    }
    return Results.seconds(stopwatch.elapsed()) / runs;
  }

  private static void add(Results results, String setUp, Seconds even, Seconds balanced) {
    add(results, setUp + ", failing reads", even.failingReads(), balanced.failingReads());
    add(results, setUp + ", healthy disks", even.healthy(), balanced.healthy());
  }

  private static void add(Results results, String setUp, double even, double balanced) {
    results.add(setUp + ": seconds", Contender.STOCK, even);
    results.add(setUp + ": seconds", Contender.PRODUCT, balanced);
    results.add(setUp + ": percent shorter", Contender.PRODUCT, 100 * (1 - balanced / even));
  }
}
