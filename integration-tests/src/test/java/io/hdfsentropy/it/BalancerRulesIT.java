package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.MetricSources;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyWithNodeGroup;
import org.apache.hadoop.net.NetworkTopologyWithNodeGroup;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the balancer must leave alone, and when it must not run. */
class BalancerRulesIT {
  private static final String BALANCER = ToolRun.ENTROPY_BALANCER;
  private static final int BLOCK = 32 * 1024;
  private static final int BAD_SETTINGS = -5;

  @Test
  void oldRackKeepsAReplicaOfEachBlockAndThatIsSuccess() throws Exception {
    try (TestCluster cluster = oldAndNewRack().start()) {
      cluster.files(60).on(cluster.nodes("slow1", "slow2", "fast1")).write();
      JsonNode plan =
          new ObjectMapper().readTree(cluster.run(ToolRun.ENTROPY_CLI, "plan", "--json").out());

      ToolRun run = cluster.run(BALANCER);

      assertThat(run.exitCode()).as(run.out()).isZero();
      assertThat(cluster.replicas().countByHost(cluster.allFiles()))
          .filteredOn(host -> host.startsWith("slow"))
          .hasSizeBetween(60, 66);
      assertThat(plan.at("/groups/0/healthyScan/secondsAfter").asDouble())
          .as("the time that a slow node needs for its 20 blocks")
          .isCloseTo(20.0 * BLOCK / Hardware.slow().bytesPerSecond(), withinPercentage(15));
      assertThat(cluster.run(BALANCER).exitCode()).isZero();
      cluster.verifyOnceSettled();
    }
  }

  @Test
  @Tag("slow")
  void stripedGroupsThatAllowNoMoveAreSuccessToo() throws Exception {
    try (TestCluster cluster = oldAndNewRack().start()) {
      cluster.useErasureCoding("/striped", 2, 2, 16 * 1024);
      cluster.files(30).under("/striped").blocksEach(2).write();

      ToolRun run = cluster.run(BALANCER);

      assertThat(run.exitCode()).as(run.out()).isZero();
      assertThat(run.out()).contains("as balanced as the rules allow", "placement policy");
      cluster.verifyOnceSettled();
    }
  }

  @Test
  @Tag("every-release")
  void keptReplicasStayWhileOthersMoveAndLeaveOnlyToDrain() throws Exception {
    try (TestCluster cluster = slowAndFast().withProduct().start()) {
      List<TestFile> kept = pileOnSlowNode(cluster, "/hbase/data");
      List<TestFile> others = pileOnSlowNode(cluster, "/hbase-export");

      ToolRun run = cluster.run(BALANCER);

      assertThat(run.exitCode()).as(run.out()).isZero();
      assertThat(run.out()).contains("24 replicas are under kept paths");
      assertThat(cluster.replicas().countByHost(kept).count("slow1")).isEqualTo(24);
      assertThat(cluster.replicas().countByHost(others).count("slow1")).isZero();
      assertThat(balancerMakesRoom()).isOne();

      cluster.writeDisksFile("host,rate_mb_per_s,weight\nslow1,2,0\n*,8,1\n");
      assertThat(cluster.run(BALANCER).exitCode()).isZero();
      assertThat(cluster.replicas().countByHost(kept).count("slow1")).isZero();
      assertThat(balancerMakesRoom()).isOne();
      cluster.verifyOnceSettled();
    }
  }

  @Test
  @Tag("slow")
  void placementStopsCountingOnABalancerThatHadToMoveKeptReplicas() throws Exception {
    try (TestCluster cluster =
        prompt()
            .withProduct()
            .nodes(1, Hardware.of("fast", 80).capacity(60L * BLOCK))
            .nodes(2, Hardware.slow().capacity(60L * BLOCK))
            .start()) {
      assertThat(cluster.run(BALANCER).exitCode()).isZero();
      assertThat(balancerMakesRoom()).isOne();
      List<TestFile> kept =
          cluster.files(42).replication(1).under("/hbase").on(cluster.nodes("fast1")).write();

      assertThat(cluster.run(BALANCER).exitCode()).isZero();

      assertThat(cluster.replicas().countByHost(kept).count("fast1"))
          .as("its ceiling is at 32 blocks")
          .isBetween(29, 33);
      assertThat(balancerMakesRoom()).isZero();
      cluster.verifyOnceSettled();
    }
  }

  @Test
  void withoutTheMonitorKeptReplicasCannotBeToldApart() throws Exception {
    try (TestCluster cluster = slowAndFast().start()) {
      pileOnSlowNode(cluster, "/tables");

      assertThat(cluster.run(BALANCER, "-dryRun").out()).doesNotContain("told apart");
      assertThat(cluster.run(BALANCER, "-Ddfs.entropy.kept-paths=/other, /tables/").out())
          .contains("under \"/tables/\" cannot be told apart", "The cluster is balanced");
      cluster.verifyOnceSettled();
    }
  }

  @Test
  void runsOnlyWithTheNameNodesRates(@TempDir Path otherHost) throws Exception {
    try (TestCluster cluster = slowAndFast().withProduct().start()) {
      List<TestFile> files = cluster.files(36).replication(1).write();
      Multiset<String> before = cluster.replicas().countByHost(files);
      String otherFile =
          Files.writeString(otherHost.resolve("disks.csv"), "host,rate_mb_per_s\n*,5\n").toString();

      assertRefused(runWithoutADisksFile(cluster), "lacks the NameNode's disks file");
      assertRefused(
          cluster.run(BALANCER, "-Ddfs.entropy.disks.file=" + otherFile),
          "not the one that the NameNode uses");
      assertRefused(cluster.run(BALANCER, "-Ddfs.entropy.reliability=age"), "another value");
      assertRefused(cluster.run(BALANCER, "-Ddfs.entropy.max-fullness=80"), "another value");

      assertThat(cluster.replicas().countByHost(files)).isEqualTo(before);
      assertThat(cluster.run(BALANCER, "-dryRun").exitCode()).isZero();
      assertThat(balancerMakesRoom()).isZero();
    }
  }

  @Test
  @Tag("slow")
  void doesNotGuessTheRatesOfANameNodeWithoutTheMonitor() throws Exception {
    try (TestCluster cluster =
        slowAndFast().withProduct().set(DFSConfigKeys.DFS_NAMENODE_PLUGINS_KEY, "").start()) {
      assertRefused(runWithoutADisksFile(cluster), "no monitor tells the NameNode's rates");
      assertThat(runWithoutADisksFile(cluster, "-objective", "utilization").exitCode()).isZero();
      assertThat(cluster.run(BALANCER).exitCode()).isZero();
    }
  }

  @Test
  void asksTheNodeGroupPolicyWhereThatIsTheClusters() throws Exception {
    try (TestCluster cluster =
        slowAndFast()
            .set(DFSConfigKeys.DFS_USE_DFS_NETWORK_TOPOLOGY_KEY, false)
            .set(DFSConfigKeys.NET_TOPOLOGY_IMPL_KEY, NetworkTopologyWithNodeGroup.class.getName())
            .set(
                DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
                BlockPlacementPolicyWithNodeGroup.class.getName())
            .inNodeGroups()
            .start()) {
      List<TestFile> files = pileOnSlowNode(cluster, "/data");

      ToolRun run = cluster.run(BALANCER);

      assertThat(run.exitCode()).as(run.err()).isZero();
      assertThat(cluster.replicas().countByHost(files).count("slow1")).isLessThan(6);
    }
  }

  private static ClusterBuilder prompt() {
    return cluster()
        .blockBytes(BLOCK)
        .placingRegardlessOfLoad()
        .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "200ms")
        .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "200ms");
  }

  private static ClusterBuilder slowAndFast() {
    return prompt().nodes(1, Hardware.slow()).nodes(2, Hardware.fast());
  }

  private static ClusterBuilder oldAndNewRack() {
    return prompt()
        .withProduct()
        .nodes(3, Hardware.slow())
        .nodes(3, Hardware.fast())
        .onRacks(0, 0, 0, 1, 1, 1);
  }

  private static List<TestFile> pileOnSlowNode(TestCluster cluster, String folder)
      throws IOException {
    return cluster.files(24).replication(1).under(folder).on(cluster.nodes("slow1")).write();
  }

  private static ToolRun runWithoutADisksFile(TestCluster cluster, String... args)
      throws Exception {
    Configuration conf = cluster.conf();
    conf.setClassLoader(BalancerRulesIT.class.getClassLoader());
    return ToolRun.of(conf, BALANCER, args);
  }

  private static int balancerMakesRoom() {
    return MetricSources.read("HdfsEntropy").get("BalancerMakesRoom").intValue();
  }

  private static void assertRefused(ToolRun run, String cause) {
    assertThat(run.err()).contains(cause);
    assertThat(run.exitCode()).isEqualTo(BAD_SETTINGS);
  }
}
