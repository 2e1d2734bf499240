package io.hdfsentropy.testbed.bench;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.medium;
import static io.hdfsentropy.testbed.Hardware.slow;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.testbed.Clients;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.IdleStreams;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.fs.FileSystem;

/** Reading every file once, with more readers than disks. */
final class ScanScenarios {
  private static final int BLOCKS = 360;
  private static final int READERS = 36;
  private static final int READERS_OF_27_DISKS = 81;
  private static final int LISTINGS_PER_READ = 10;

  private ScanScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "scan",
            "360 blocks that each contender placed itself, 36 readers",
            ScanScenarios::ownPlacement),
        new Scenario(
            "scan-stock-placed",
            "the same on blocks that stock placed, nothing moved",
            ScanScenarios::stockPlacement),
        new Scenario(
            "scan-on-nodes", "stock-placed; the readers run on the nodes", ScanScenarios::onNodes),
        new Scenario(
            "scan-multi-disk",
            "stock-placed; three disks a node, 81 readers, without and with 90 idle streams",
            ScanScenarios::multiDisk),
        new Scenario("scan-uniform", "the same on nine equal nodes", ScanScenarios::uniform),
        new Scenario(
            "scan-multi-block", "stock-placed files of four blocks", ScanScenarios::multiBlock),
        new Scenario(
            "scan-listing",
            "stock-placed; each reader lists ten files' locations for one that it reads",
            ScanScenarios::listing),
        new Scenario(
            "scan-slow-node",
            "stock-placed; one fast node has a quarter of the rate in the disks file",
            ScanScenarios::slowNode));
  }

  private static void ownPlacement(Contender contender, int runs, Results results)
      throws IOException {
    try (TestCluster cluster = contender.referenceCluster().start()) {
      cluster.files(BLOCKS).write();
      scan(cluster, cluster::read, contender, runs, results);
    }
  }

  private static void stockPlacement(Contender contender, int runs, Results results)
      throws IOException {
    try (TestCluster cluster = placedByStock(contender.referenceCluster())) {
      cluster.files(BLOCKS).write();
      scan(cluster, cluster::read, contender, runs, results);
    }
  }

  private static void onNodes(Contender contender, int runs, Results results) throws IOException {
    try (TestCluster cluster = placedByStock(contender.referenceCluster())) {
      cluster.files(BLOCKS).write();
      List<FileSystem> clients = new ArrayList<>();
      for (TestNode node : cluster.nodes()) {
        clients.add(cluster.clientOn(node));
      }
      cluster.network().resetCounts();
      scan(
          cluster,
          file -> file.readWith(clients.get(ThreadLocalRandom.current().nextInt(clients.size()))),
          contender,
          runs,
          results);
      double percentPerByte = 100.0 / runs / BLOCKS / MIB;
      results.add(
          "percent read locally", contender, percentPerByte * cluster.network().localBytes());
      results.add(
          "percent read across racks",
          contender,
          percentPerByte * cluster.network().bytesAcrossRacks());
    }
  }

  private static void multiDisk(Contender contender, int runs, Results results) throws IOException {
    try (TestCluster cluster = placedByStock(contender.multiDiskCluster())) {
      cluster.files(BLOCKS).write();
      for (int run = 0; run < runs; run++) {
        for (int streams : new int[] {0, Contender.IDLE_STREAMS}) {
          cluster.awaitIdle();
          try (IdleStreams idle = IdleStreams.open(cluster, cluster.fs(), streams)) {
            results.add(
                "scan time over the limit, " + streams + " idle streams",
                contender,
                scanOnce(cluster, cluster::read, READERS_OF_27_DISKS).overLimit());
          }
        }
      }
      cluster.verify();
    }
  }

  private static void uniform(Contender contender, int runs, Results results) throws IOException {
    try (TestCluster cluster =
        contender.emptyCluster().nodes(9, Contender.sized(medium())).racks(3).start()) {
      cluster.files(BLOCKS).write();
      scan(cluster, cluster::read, contender, runs, results);
    }
  }

  private static void multiBlock(Contender contender, int runs, Results results)
      throws IOException {
    try (TestCluster cluster = placedByStock(contender.referenceCluster())) {
      cluster.files(BLOCKS / 4).blocksEach(4).write();
      scan(cluster, cluster::read, contender, runs, results);
    }
  }

  private static void listing(Contender contender, int runs, Results results) throws IOException {
    try (TestCluster cluster = placedByStock(contender.referenceCluster())) {
      List<TestFile> files = cluster.files(BLOCKS).write();
      scan(
          cluster,
          file -> {
            for (int i = 0; i < LISTINGS_PER_READ; i++) {
              cluster
                  .fs()
                  .getClient()
                  .getBlockLocations(
                      files.get(ThreadLocalRandom.current().nextInt(BLOCKS)).path(),
                      0,
                      Long.MAX_VALUE);
            }
            cluster.read(file);
          },
          contender,
          runs,
          results);
    }
  }

  private static void slowNode(Contender contender, int runs, Results results) throws IOException {
    ClusterBuilder builder =
        contender
            .emptyCluster()
            .nodes(3, slow())
            .nodes(3, medium())
            .nodes(2, fast())
            .nodes(1, Hardware.of("ailing", 2))
            .racks(3)
            .withoutDisksFile();
    try (TestCluster cluster = placedByStock(builder)) {
      cluster.writeDisksFile("host,rate_mb_per_s\nslow*,2.1\nmedium*,4.2\n*,8.4\n");
      // Any sort makes the NameNode look at the disks file.
      cluster.open(cluster.files(BLOCKS).write().get(0), 1);
      scan(cluster, cluster::read, contender, runs, results);
    }
  }

  private static TestCluster placedByStock(ClusterBuilder builder) throws IOException {
    return Contender.placedByStock(builder).start();
  }

  private static void scan(
      TestCluster cluster,
      Clients.Task<TestFile> reader,
      Contender contender,
      int runs,
      Results results)
      throws IOException {
    for (int run = 0; run < runs; run++) {
      cluster.awaitIdle();
      Scan scan = scanOnce(cluster, reader, READERS);
      results.add("scan time over the limit", contender, scan.overLimit());
      results.add("p99 time to read a file, s", contender, Results.p99Seconds(scan.readTimes()));
    }
    cluster.verify();
  }

  private record Scan(double overLimit, List<Duration> readTimes) {}

  private static Scan scanOnce(TestCluster cluster, Clients.Task<TestFile> reader, int readers)
      throws IOException {
    List<TestFile> files = new ArrayList<>(cluster.allFiles());
    Collections.shuffle(files);
    Stopwatch stopwatch = Stopwatch.createStarted();
    List<Duration> readTimes = Clients.forEach(files, readers, reader);
    return new Scan(
        Results.ratio(stopwatch.elapsed(), cluster.timeAtFullRate(BLOCKS * MIB)), readTimes);
  }
}
