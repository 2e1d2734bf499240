package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.PATIENCE;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_BALANCER;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_CLI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Iterators;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.NameNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.net.DFSNetworkTopology;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Observing, and switching the parts on and off one at a time. */
class RolloutIT {
  private static final String OBSERVE_ONLY = "dfs.entropy.observe-only";
  private static final int DRAWS = 600;

  @Test
  @Tag("every-release")
  void observingLeavesEveryDecisionToHadoopUntilAPartIsResumed() throws Exception {
    try (TestCluster cluster = mixed().set(OBSERVE_ONLY, true).start()) {
      List<TestFile> files = cluster.files(30).replication(2).write();
      TestFile everywhere = cluster.files(1).write().get(0);

      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(cli(cluster, "status"))
                      .contains("placement observing, steering observing, recovery observing")
                      .doesNotContain("paused")
                      .containsPattern("a scan of every replica: .* shorter"));
      assertThat(Http.get(cluster, "/entropy").body())
          .contains("Hadoop decides placement, since " + OBSERVE_ONLY, "Scan now and on target");
      assertThat(cli(cluster, "doctor")).contains("Problems: 0.").doesNotContain("paused");
      assertThat(cluster.namesystem().getBlockManager().getMaxReplicationStreams()).isEqualTo(2);
      assertThat(partPlacedOnTheFastNode(cluster)).isBetween(0.2, 0.5);
      assertThat(partReadFromTheFastNode(cluster, everywhere)).isBetween(0.2, 0.5);
      addAReplica(cluster, files.get(0));
      assertThat(cluster.nameNodes().metric("RecoveryCopyOrdered")).isZero();

      assertThat(cli(cluster, "steering", "resume")).contains("A restart goes by");
      await().atMost(PATIENCE).until(() -> partReadFromTheFastNode(cluster, everywhere) > 0.7);
      assertThat(partPlacedOnTheFastNode(cluster)).isLessThan(0.5);

      cli(cluster, "placement", "resume");
      await().atMost(PATIENCE).until(() -> partPlacedOnTheFastNode(cluster) > 0.7);

      cli(cluster, "recovery", "resume");
      cluster.nameNodes().awaitMetric("RecoveryStateIdle", 1);
      addAReplica(cluster, files.get(1));
      assertThat(cluster.nameNodes().metric("RecoveryCopyOrdered")).isPositive();
      assertThat(cli(cluster, "doctor")).contains("Run no balancer until");

      cli(cluster, "placement", "pause");
      assertThat(cli(cluster, "status"))
          .contains("placement paused, steering on, recovery on, balancer observing");
      assertThat(cluster.nameNodes().metric("ObservingParts")).isOne();
      cluster.verify();
    }
  }

  @Test
  void placementAndSteeringCanBePausedAndAPauseOutlastsAReconfiguration() throws Exception {
    try (TestCluster cluster = mixed().start()) {
      TestFile everywhere = cluster.files(1).write().get(0);
      await().atMost(PATIENCE).until(() -> partPlacedOnTheFastNode(cluster) > 0.7);

      assertThat(succeed(cluster, "placement", "pause").err()).doesNotContain("Only");
      cli(cluster, "steering", "pause");
      cluster.namesystem().getBlockManager().refreshBlockPlacementPolicy(cluster.conf());

      assertThat(partPlacedOnTheFastNode(cluster)).isBetween(0.2, 0.5);
      assertThat(partReadFromTheFastNode(cluster, everywhere)).isBetween(0.2, 0.5);
      assertThat(cluster.nameNodes().metric("PausedParts")).isEqualTo(2);
      assertThat(cli(cluster, "doctor"))
          .contains("Run hdfs entropy placement resume", "Run hdfs entropy steering resume");
    }
  }

  @Test
  void pauseSaysThatItReachedOnlyOneOfSeveralNameservices() throws Exception {
    try (TestCluster first =
        cluster()
            .withProduct()
            .nodes(1, Hardware.fast())
            .with(NameNodes.TWO_NAMESERVICES)
            .start()) {
      String second = first.secondNameservice().fs().getUri().toString();

      assertThat(succeed(first, "placement", "pause").err())
          .contains("Only " + first.fs().getUri() + " was asked, one of 2 nameservices");
      assertThat(cli(first, "status", "-fs", second)).contains("placement on");

      cli(first, "placement", "pause", "-fs", second);
      assertThat(cli(first, "status", "-fs", second)).contains("placement paused");
    }
  }

  @Test
  void mistakeInTheSettingSwitchesNothingOnAndAbsentPartsSaySo() throws Exception {
    try (TestCluster cluster =
        mixed()
            .set(OBSERVE_ONLY, "placment")
            .set(DFSConfigKeys.DFS_NET_TOPOLOGY_IMPL_KEY, DFSNetworkTopology.class.getName())
            .start()) {
      assertThat(cli(cluster, "status"))
          .contains("placement observing, steering absent, recovery observing");
      assertThat(cluster.run(ENTROPY_CLI, "steering", "resume").err()).contains("not installed");
      ToolRun balancer = cluster.run(ENTROPY_BALANCER);
      assertThat(balancer.exitCode()).isEqualTo(ExitStatus.ILLEGAL_ARGUMENTS.getExitCode());
      assertThat(balancer.err()).contains("placment", "placement, steering");
    }
  }

  @Test
  void observedBalancerIsHadoopsAndObservedVolumesTakeTurns() throws Exception {
    try (TestCluster cluster =
        mixed().withDataNodePart().set(OBSERVE_ONLY, "Volumes, balancer,placement").start()) {
      TestNode node = cluster.node("fast1");
      Path drained = cluster.dataNodes().directoriesOf(node).get(0);
      assertThat(cluster.tools().runOn(node, "disks", "drain", drained.toString()).err())
          .contains("cannot be emptied");
      cluster.nameNodes().awaitMetric("DrainedDisks", 1);

      cluster.files(20).write();
      cluster.awaitReports();
      assertThat(cluster.descriptor(node).getStorageInfos())
          .extracting(BlockManagerTestUtil::getBlockIterator)
          .extracting(Iterators::size)
          .containsExactly(10, 10);
      assertThat(cli(cluster, "doctor"))
          .contains(
              "New blocks still go to sick and drained disks",
              "First take volumes and balancer out of");
      assertThat(cli(cluster, "plan")).contains("Sick or drained: 1 disk");
      assertThat(cli(cluster, "status")).contains("No disk can be emptied");

      ToolRun balancer = cluster.run(ENTROPY_BALANCER, "-threshold", "10");
      assertThat(balancer.exitCode()).isZero();
      assertThat(balancer.err()).contains("running Hadoop's own balancer");
      assertThat(balancer.out()).contains("The cluster is balanced").doesNotContain("Emptying");
      assertThat(cluster.run(ENTROPY_BALANCER, "-maxSlowdown", "20").exitCode()).isEqualTo(-1);
      assertThat(cluster.run(ENTROPY_BALANCER, "--dryRun").out())
          .contains("H/Hmax", "Hadoop's own balancer would run");
    }
  }

  /** The fast node has nine tenths of the rate, where stock gives it a third of everything. */
  private static ClusterBuilder mixed() {
    return cluster()
        .withProduct()
        .nodes(2, Hardware.of("slow", 2).disks(2))
        .nodes(1, Hardware.of("fast", 36).disks(2))
        .blockBytes(64 * 1024)
        .placingRegardlessOfLoad();
  }

  private static double partPlacedOnTheFastNode(TestCluster cluster) throws IOException {
    int fast = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
      fast += cluster.replicas().newPipeline(1).get(0).equals("fast1") ? 1 : 0;
    }
    return (double) fast / DRAWS;
  }

  private static double partReadFromTheFastNode(TestCluster cluster, TestFile file)
      throws IOException {
    int fast = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
      fast +=
          cluster
                  .fs()
                  .getClient()
                  .getLocatedBlocks(file.path(), 0)
                  .get(0)
                  .getLocations()[0]
                  .getHostName()
                  .equals("fast1")
              ? 1
              : 0;
    }
    return (double) fast / DRAWS;
  }

  private static void addAReplica(TestCluster cluster, TestFile file) {
    cluster.setReplication(file, 3);
    cluster.replicas().awaitWhole(List.of(file));
  }

  private static String cli(TestCluster cluster, String... args) throws Exception {
    return succeed(cluster, args).out();
  }

  private static ToolRun succeed(TestCluster cluster, String... args) throws Exception {
    ToolRun run = ToolRun.of(cluster.conf(), ENTROPY_CLI, args);
    assertThat(run.exitCode()).as("%s", run).isZero();
    return run;
  }
}
