package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.PATIENCE;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_BALANCER;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_CLI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.io.Closer;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskMonitors;
import io.hdfsentropy.testbed.DiskReporter;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.MetricSources;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.PrivilegedExceptionAction;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.security.UserGroupInformation;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What the NameNode, the commands and the balancer do about disks that are reported as sick. */
class SickDiskIT {
  private static final String DRAIN_FAILING = "-Ddfs.entropy.balancer.drain-failing-disks=true";

  private final Closer reporters = Closer.create();
  private final Map<String, String> conditions = new ConcurrentHashMap<>();

  @AfterEach
  void stopReporting() throws IOException {
    reporters.close();
  }

  @Test
  @Tag("every-release")
  void slowDiskIsReadLastAndLowersItsNodesShareButMovesNoBlock() throws Exception {
    try (TestCluster cluster = nodes(3).start()) {
      report(cluster);
      List<TestFile> old = cluster.files(12).write();
      DatanodeStorageInfo slow = disk(cluster, "node1", 0);
      sicken(cluster, "slow", slow);

      DistributedFileSystem local = cluster.clientOn(cluster.node("node1"));
      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () -> {
                for (TestFile file : old) {
                  List<String> order =
                      Arrays.stream(
                              local
                                  .getClient()
                                  .getLocatedBlocks(file.path(), 0)
                                  .get(0)
                                  .getLocations())
                          .map(DatanodeInfo::getHostName)
                          .toList();
                  assertThat(order.indexOf("node1")).isEqualTo(isOn(cluster, file, slow) ? 2 : 0);
                }
              });
      assertThat(old).anyMatch(file -> isOn(cluster, file, slow));
      assertThat(cluster.run(ENTROPY_BALANCER, DRAIN_FAILING, "-threshold", "1").out())
          .contains("Moved 0 B")
          .doesNotContain("Emptying");

      // The DataNodes here put blocks on any disk, so the shares are those of the NameNode's
      // answers.
      Multiset<String> chosen = HashMultiset.create();
      for (int block = 0; block < 100; block++) {
        chosen.add(cluster.replicas().newPipeline(1).get(0));
      }
      assertThat(chosen.count("node1")).as("a fifth, and not a third").isBetween(14, 26);
    }
  }

  @Test
  void newPipelinesAvoidANodeWhoseDisksAreAllSlowUnlessTheyNeedIt() throws Exception {
    try (TestCluster cluster = nodes(3).start()) {
      report(cluster);
      sicken(cluster, "slow", disk(cluster, "node1", 0), disk(cluster, "node1", 1));

      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () -> {
                for (int block = 0; block < 20; block++) {
                  assertThat(cluster.replicas().newPipeline(2)).doesNotContain("node1");
                }
              });
      assertThat(cluster.replicas().newPipeline(3)).hasSize(3);
    }
  }

  @Test
  @Tag("slow")
  void failingDiskIsNamedEverywhereAndEmptiedOnlyIfTheSettingSaysSo() throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster = nodes(5).start()) {
      report(cluster);
      List<TestFile> files = cluster.files(30).replication(2).write();
      List<DatanodeStorageInfo> failing =
          List.of(disk(cluster, "node1", 0), disk(cluster, "node2", 0));
      sicken(cluster, "failing", failing.get(0), failing.get(1));
      String named = "\"/data/sd0\" on \"node1\" is failing: the test says so";
      String command = "hdfs entropy disks drain '/data/sd0'";

      log.awaitLineWith("WARN The disk " + named);
      assertThat(cluster.run(ENTROPY_CLI, "status").out()).contains("2 failing", named, command);
      assertThat(cluster.run(ENTROPY_CLI, "doctor").out()).contains(named, command);
      assertThat(cluster.run(ENTROPY_CLI, "disks", "show").out())
          .containsPattern("/data/sd0 .* failing: the test says so");
      assertThat(
              Jsoup.parse(Http.get(cluster, "/entropy").body())
                  .select("#health tbody tr")
                  .eachText())
          .hasSize(2)
          .allMatch(row -> row.contains(command));
      PrivilegedExceptionAction<ToolRun> status =
          () -> ToolRun.of(cluster.conf(), ENTROPY_CLI, "status");
      assertThat(UserGroupInformation.createRemoteUser("stranger").doAs(status).out())
          .contains("2 failing", "Not named here: 2 disks")
          .doesNotContain("/data/sd0");

      assertThat(cluster.run(ENTROPY_BALANCER, "-threshold", "100").out())
          .contains("Warning: failing, but not emptied")
          .doesNotContain("Emptying");
      assertThat(failing)
          .allMatch(disk -> files.stream().anyMatch(file -> isOn(cluster, file, disk)));

      // A second run must not go on to the next disk.
      for (int run = 0; run < 2; run++) {
        assertThat(
                cluster
                    .run(
                        ENTROPY_BALANCER,
                        DRAIN_FAILING,
                        "-threshold",
                        "100",
                        "-excludeTarget",
                        "node1,node2")
                    .out())
            .contains("at most 1% of all disks")
            .containsOnlyOnce("Emptying");
        assertThat(failing)
            .filteredOn(disk -> files.stream().anyMatch(file -> isOn(cluster, file, disk)))
            .hasSize(1);
      }
      cluster.verifyOnceSettled();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  @Tag("slow")
  void growingSmartCounterReachesTheNameNodeAndResumeForgivesIt(@TempDir Path sys)
      throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster = cluster().withProduct().nodes(1, Hardware.fast()).start();
        DiskMonitors monitors = new DiskMonitors(cluster, sys)) {
      monitors.startOn(cluster.nodes());
      cluster.nameNodes().awaitMetric("MeasuredDisks", 1);
      Path file =
          Files.createDirectories(Path.of(cluster.conf().get("dfs.entropy.datanode.smart.dir")))
              .resolve("sda.json");

      Path directory = cluster.dataNodes().directoriesOf(cluster.node("fast1")).get(0);

      saveSmart(file, 1);
      await()
          .atMost(PATIENCE)
          .until(() -> Files.exists(directory.resolve("hdfs-entropy-health.json")));
      saveSmart(file, 2);
      cluster.nameNodes().awaitMetric("FailingDisks", 1);

      assertThat(
              log.linesWith(
                  "is failing: SMART's count of grown defects on sda has grown from 1 to 2"))
          .isNotEmpty();
      assertThat(MetricSources.read("HdfsEntropyDisks")).containsEntry("Failing", 1);
      cluster.files(2).replication(1).write();
      cluster.tools().runOn(cluster.node("fast1"), "disks", "resume", directory.toString());
      log.awaitLineWith("is no longer reported as failing");
    }
  }

  private static ClusterBuilder nodes(int count) {
    return cluster()
        .withProduct()
        .withoutDisksFile()
        .nodes(count, Hardware.of("node", 64).disks(2))
        .blockBytes(64 * 1024)
        .placingRegardlessOfLoad();
  }

  /** Sends each node's reports in its stead, with the conditions as they are at the time. */
  private void report(TestCluster cluster) throws IOException {
    for (TestNode node : cluster.nodes()) {
      DiskReporter reporter = reporters.register(new DiskReporter(cluster, node.address()));
      DatanodeDescriptor descriptor = cluster.descriptor(node);
      reporter.repeat(
          () ->
              reporter.report(
                  descriptor.getDatanodeUuid(),
                  Arrays.stream(descriptor.getStorageInfos())
                      .map(
                          disk ->
                              new DiskReporter.Reading(disk.getStorageID(), 32e6, 0, 1)
                                  .found(conditions.getOrDefault(disk.getStorageID(), "healthy")))
                      .toList()));
    }
    cluster.nameNodes().awaitMetric("MeasuredDisks", 2L * cluster.nodes().size());
  }

  private void sicken(TestCluster cluster, String condition, DatanodeStorageInfo... disks) {
    Arrays.stream(disks).forEach(disk -> conditions.put(disk.getStorageID(), condition));
    cluster.nameNodes().awaitMetric("DiskStateChanges", disks.length);
  }

  private static DatanodeStorageInfo disk(TestCluster cluster, String host, int number) {
    return cluster.descriptor(cluster.node(host)).getStorageInfos()[number];
  }

  private static boolean isOn(TestCluster cluster, TestFile file, DatanodeStorageInfo disk) {
    return Arrays.asList(
            cluster
                .namesystem()
                .getBlockManager()
                .getStorages(cluster.replicas().blocksOf(List.of(file)).get(0)))
        .contains(disk);
  }

  private static void saveSmart(Path file, int defects) throws IOException {
    Files.move(
        Files.writeString(
            file.resolveSibling("draft"),
            "{\"smartctl\": {}, \"scsi_grown_defect_list\": " + defects + "}"),
        file,
        StandardCopyOption.ATOMIC_MOVE);
  }
}
