package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_CLI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskMonitors;
import io.hdfsentropy.testbed.DiskReporter;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.MetricSources;
import io.hdfsentropy.testbed.NameNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivilegedExceptionAction;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.security.UserGroupInformation;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class DiskMonitorIT {
  @TempDir Path sys;

  @Test
  @Tag("every-release")
  void everyNameNodeGetsTheFiguresInAnyStateAndAfterItsRestart() throws Exception {
    try (TestCluster cluster =
            withoutFile()
                .with(NameNodes.ACTIVE_AND_STANDBY)
                .nodes(2, fast())
                .set("hadoop.security.authorization", true)
                .start();
        DiskMonitors monitors = new DiskMonitors(cluster, sys)) {
      monitors.startOn(cluster.nodes());
      awaitMeasuredDisks(cluster, 0, 2);
      awaitMeasuredDisks(cluster, 1, 2);

      cluster.hdfs().restartNameNode(1);
      cluster.hdfs().transitionToObserver(1);
      awaitMeasuredDisks(cluster, 1, 2);
      long asObserver = cluster.nameNodes().metric(1, "DiskReportsAccepted");
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> cluster.nameNodes().metric(1, "DiskReportsAccepted") > asObserver);

      assertThat(cluster.nameNodes().metric("DiskReportsRefused")).isZero();
      assertThat(MetricSources.read("HdfsEntropyDisks"))
          .containsEntry("RateMbPerS", fast().bytesPerSecond() / 1e6)
          .containsEntry("Faults", 0L);
    }
  }

  @Test
  @Tag("every-release")
  void nameNodeWithoutTheMonitorIsLeftInPeaceAndHdfsWorksAsBefore() throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster = cluster().nodes(1, fast()).start();
        DiskMonitors monitors = new DiskMonitors(cluster, sys)) {
      monitors.startOn(cluster.nodes());

      log.awaitLineWith("gets no disk reports: it does not run a monitor");
      cluster.files(2).replication(1).write();
      cluster.verify();
      assertThat(cluster.run(ENTROPY_CLI, "disks", "show").err())
          .contains("No DataNode reports its disks");
    }
  }

  @Test
  @Tag("slow")
  void nameNodePlanAndBalancerAgreeOnMeasuredRatesWhileANodeLacksTheMonitor() throws Exception {
    try (TestCluster cluster =
            withoutFile()
                .nodes(1, slow())
                .nodes(1, fast())
                .nodes(1, Hardware.of("plain", 5))
                .start();
        DiskMonitors monitors = new DiskMonitors(cluster, sys)) {
      List<TestFile> old = cluster.files(90).replication(1).on(cluster.nodes("slow1")).write();
      monitors.startOn(cluster.nodes("slow1", "fast1"));
      cluster.nameNodes().awaitMetric("DiskMeasuredNodes", 2);

      JsonNode plan = json(cluster.run(ENTROPY_CLI, "plan", "--json"));
      assertThat(plan.findValuesAsText("source")).containsExactly("measured", "measured", "median");
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () ->
                  cluster.nameNodes().metric("DiskBytesToMove")
                      == plan.at("/groups/0/bytesToMove").asLong());

      assertThat(cluster.run(ToolRun.ENTROPY_BALANCER, "-threshold", "5").exitCode()).isZero();
      cluster.verifyOnceSettled();
      assertSharesAre2To8To5(cluster, old);

      assertThat(cluster.run(ENTROPY_CLI, "doctor").out())
          .contains("Problems: 0.")
          .doesNotContain("disks file");
      assertThat(Jsoup.parse(Http.get(cluster, "/entropy").body()).select("tbody tr").eachText())
          .anyMatch(
              row -> row.startsWith("fast1") && row.contains("8.39 measured ■ 1 at 8.39 MB/s"));
    }
  }

  @Test
  void newBlocksFollowTheMeasuredRates() throws Exception {
    try (TestCluster cluster =
            withoutFile()
                .nodes(1, slow())
                .nodes(1, fast())
                .nodes(1, Hardware.of("medium", 5))
                .placingRegardlessOfLoad()
                .start();
        DiskMonitors monitors = new DiskMonitors(cluster, sys)) {
      monitors.startOn(cluster.nodes());
      awaitMeasuredDisks(cluster, 0, 3);

      assertSharesAre2To8To5(cluster, cluster.files(90).replication(1).write());
      cluster.verify();
    }
  }

  @Test
  void showListsNodesAndDisksAndWritesAFileThatMeansTheSame() throws Exception {
    try (TestCluster cluster =
            withoutFile()
                .nodes(1, slow())
                .nodes(1, fast())
                .nodes(1, Hardware.of("plain", 5))
                .start();
        DiskMonitors monitors = new DiskMonitors(cluster, sys)) {
      assertThat(cluster.run(ENTROPY_CLI, "disks", "show", "--csv").exitCode())
          .as("with nothing measured")
          .isEqualTo(1);
      monitors.startOn(cluster.nodes("slow1", "fast1"));
      awaitMeasuredDisks(cluster, 0, 2);

      JsonNode nodes = json(cluster.run(ENTROPY_CLI, "disks", "show", "--json")).path("nodes");
      assertThat(nodes.findValuesAsText("host")).containsExactly("fast1", "plain1", "slow1");
      assertThat(nodes.findValuesAsText("state"))
          .containsExactly("measured", "unreported", "measured");
      assertThat(nodes.at("/0/rateMbPerS").asDouble()).isEqualTo(fast().bytesPerSecond() / 1e6);
      assertThat(nodes.at("/0/disks/0/devices/0").asText()).isEqualTo("sda");
      assertThat(cluster.run(ENTROPY_CLI, "disks", "show").out())
          .containsPattern("fast1 +DISK +8.39 +measured")
          .containsPattern("/data\\d+ +sda +8.39");

      ToolRun csv = cluster.run(ENTROPY_CLI, "disks", "show", "--csv");
      assertThat(csv.out())
          .isEqualTo("host,rate_mb_per_s,power_on_hours\nfast1,8.39,\nslow1,2.1,\n");
      assertThat(csv.err()).contains("# No row for \"plain1\"");

      cluster.writeDisksFile(csv.out().replace("2.1", "50").replace("8.39", ""));
      assertThat(
              json(cluster.run(ENTROPY_CLI, "disks", "show", "--json")).findValuesAsText("source"))
          .containsExactly("measured", "median", "file");
      assertThat(cluster.run(ENTROPY_CLI, "doctor").out())
          .contains("\"slow1\" (50 MB/s in the file, 2.1 MB/s measured)");

      PrivilegedExceptionAction<ToolRun> show =
          () -> ToolRun.of(cluster.conf(), ENTROPY_CLI, "disks", "show");
      assertThat(UserGroupInformation.createRemoteUser("stranger").doAs(show).err())
          .contains("Superuser privilege is required");
    }
  }

  @Test
  void showListsANodesDisksByDirectory() throws Exception {
    try (TestCluster cluster = withoutFile().nodes(1, fast().disks(3)).start();
        DiskReporter reporter = reporterOn(cluster, "fast1")) {
      String uuid = cluster.dataNode(cluster.node("fast1")).getDatanodeUuid();
      DatanodeStorageInfo[] storages = cluster.descriptor(cluster.node("fast1")).getStorageInfos();
      List<DiskReporter.Reading> disks =
          Stream.of(storages)
              .map(disk -> new DiskReporter.Reading(disk.getStorageID(), 1e6, 0, 1))
              .toList();
      // The NameNode and the report both have the last directory first.
      reporter.send(
          uuid,
          DiskReporter.load(disks),
          DiskReporter.description(disks).replace("/data/sd0", "/data/sd3"));
      awaitMeasuredDisks(cluster, 0, 3);

      assertThat(cluster.run(ENTROPY_CLI, "disks", "show").out())
          .containsSubsequence("/data/sd1", "/data/sd2", "/data/sd3");
    }
  }

  @Test
  void everyNameserviceGetsARateThatTheLinkBoundsAlsoWhileTheMonitorMeetsFaults() throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster =
            withoutFile().onOneAddress().with(NameNodes.TWO_NAMESERVICES).nodes(1, fast()).start();
        DiskMonitors monitors = new DiskMonitors(cluster, sys)) {
      Path link = Files.createDirectories(sys.resolve("class/net/lo/device")).getParent();
      Files.writeString(link.resolve("speed"), "40\n");
      Files.writeString(sys.resolve("class/block/sda/stat"), "not a counter\n");
      monitors.startOn(cluster.nodes());
      awaitMeasuredDisks(cluster, 0, 1);
      awaitMeasuredDisks(cluster, 1, 1);

      JsonNode node = json(cluster.run(ENTROPY_CLI, "disks", "show", "--json")).at("/nodes/0");

      assertThat(node.path("linkGbitPerS").asDouble()).isEqualTo(0.04);
      assertThat(node.path("rateMbPerS").asDouble()).isEqualTo(5);
      log.awaitLineWith("The disk monitor met a fault");
      cluster.files(2).replication(1).write();
      cluster.verify();
    }
  }

  @Test
  @Tag("slow")
  void operatorAndBalancerLearnOfBusySlowAndDoubtfulDisks() throws Exception {

    try (TestCluster cluster =
            withoutFile()
                .nodes(2, fast().capacity(64 * Hardware.MIB))
                .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "2s")
                .start();
        DiskReporter reporter = reporterOn(cluster, "fast1");
        DiskReporter impostor = reporterOn(cluster, "fast2")) {
      cluster.files(30).replication(1).on(cluster.nodes("fast1")).write();
      String uuid = cluster.dataNode(cluster.node("fast1")).getDatanodeUuid();
      List<DiskReporter.Reading> disks =
          List.of(
              new DiskReporter.Reading("DS-1", 1e6, 9, 5).found("slow"),
              new DiskReporter.Reading("DS-2", 1, 0, 1));
      String description =
          DiskReporter.description(disks).replace("\"state\"", "\"provisional\":true,\"state\"");
      assertThat(impostor.report(uuid, disks)).isEqualTo(DiskReporter.REFUSED);
      reporter.repeat(() -> reporter.send(uuid, DiskReporter.load(disks), description));
      for (String metric :
          List.of("SlowDisks", "SaturatedDisks", "ProvisionalDisks", "UnmeasuredDisks")) {
        cluster.nameNodes().awaitMetric(metric, 1);
      }

      assertThat(cluster.run(ENTROPY_CLI, "doctor").out())
          .contains(
              "rejected 1 disk report",
              "1 disk could be measured only under load",
              "1 disk cannot be measured");
      assertThat(cluster.run(ENTROPY_CLI, "status").out())
          .contains("1 node with a disk monitor; 1 disks measured, 0 measuring, 1 unmeasured");
      // No client is connected, so heartbeats and JMX show an idle node.
      assertThat(cluster.run(ToolRun.ENTROPY_BALANCER, "-threshold", "1").out())
          .containsPattern("Pace: (?!.*full speed)");
    }
  }

  @Test
  void balancerMovesNothingWhileANodeIsStillMeasuring() throws Exception {
    try (TestCluster cluster = withoutFile().nodes(2, fast().capacity(64 * Hardware.MIB)).start();
        DiskReporter reporter = reporterOn(cluster, "fast1")) {
      List<TestFile> files = cluster.files(30).replication(1).on(cluster.nodes("fast1")).write();
      Multiset<String> before = cluster.replicas().countByHost(files);
      List<DiskReporter.Reading> disks = List.of(new DiskReporter.Reading("DS-1", 1e6, 0, 1));
      reporter.send(
          cluster.dataNode(cluster.node("fast1")).getDatanodeUuid(),
          DiskReporter.load(disks),
          DiskReporter.description(disks).replace("measured", "measuring"));
      cluster.nameNodes().awaitMetric("MeasuringDisks", 1);

      assertThat(cluster.run(ENTROPY_CLI, "doctor").out())
          .contains("as disks are still being measured")
          .doesNotContain("No row of a disks file");
      assertThat(cluster.run(ToolRun.ENTROPY_BALANCER, "-dryRun").out())
          .contains("so this plan may change", "to move, in ");
      assertThat(cluster.run(ToolRun.ENTROPY_BALANCER, "-maxDuration", "2s").out())
          .contains("still measuring their disks; waiting for them");
      assertThat(cluster.replicas().countByHost(files)).isEqualTo(before);
    }
  }

  @Test
  void balancerThatMayNotAskForTheRatesDoesNotRun() throws Exception {
    try (TestCluster cluster =
        cluster()
            .withProduct()
            .nodes(1, fast())
            .set("hadoop.security.authorization", true)
            .set("security.refresh.generic.protocol.acl", "nobody")
            .start()) {
      ToolRun run = cluster.run(ToolRun.ENTROPY_BALANCER);

      assertThat(run.exitCode()).isEqualTo(ExitStatus.ILLEGAL_ARGUMENTS.getExitCode());
      assertThat(run.err()).contains("does not tell this user its rates");
      assertThat(cluster.run(ToolRun.ENTROPY_BALANCER, "-objective", "utilization").exitCode())
          .isZero();
    }
  }

  private static DiskReporter reporterOn(TestCluster cluster, String host) throws IOException {
    return new DiskReporter(cluster, cluster.node(host).address());
  }

  private static ClusterBuilder withoutFile() {
    return cluster().withProduct().withoutDisksFile().blockBytes(64 * 1024);
  }

  private static void awaitMeasuredDisks(TestCluster cluster, int nameNode, int count) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(() -> cluster.nameNodes().metric(nameNode, "MeasuredDisks") == count);
  }

  /** Even shares would be 30 each. */
  private static void assertSharesAre2To8To5(TestCluster cluster, List<TestFile> files) {
    Multiset<String> counts = cluster.replicas().countByHost(files);
    assertThat(counts.count("slow1")).isCloseTo(12, within(6));
    assertThat(counts.count("fast1")).isCloseTo(48, within(8));
  }

  private static JsonNode json(ToolRun run) throws IOException {
    assertThat(run.exitCode()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out());
  }
}
