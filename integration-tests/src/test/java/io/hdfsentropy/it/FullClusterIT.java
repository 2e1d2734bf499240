package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.AgeingCluster;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The whole product on clusters that are as full as real ones. */
class FullClusterIT {
  private static final int BLOCK = 32 * 1024;
  private static final long CAPACITY = 200L * BLOCK;

  @Test
  void growsPastThreeQuartersUnderTheServiceWithNewDataByRate() throws Exception {
    try (TestCluster cluster = AgeingCluster.generations(cluster().withProduct()).start()) {
      AgeingCluster ageing = new AgeingCluster(cluster);
      ageing.fillTo(0.6);
      try (ToolProcess service =
          cluster
              .tools()
              .spawn(
                  ToolRun.ENTROPY_BALANCER,
                  "-Ddfs.balancer.service.interval=200ms",
                  "-asService")) {
        awaitBalance(service);
        while (ageing.fullness() < 0.75) {
          ageing.liveADay();
          awaitBalance(service);
        }
        assertThat(service.out()).doesNotContain("This round failed");
        service.terminate();
        service.awaitEnd();
      }

      // Shares by space would give 1.34, and stock's 1.49.
      assertThat(ageing.newDataOverTheLimit()).isLessThan(1.2);
      assertThat(ageing.fullestNode()).isLessThan(0.9);
      cluster.verifyOnceSettled();
    }
  }

  @Test
  @Tag("slow")
  void withoutABalancerFastNodesKeepRoomAndTheirWritersKeepTheirReplicas() throws Exception {
    try (TestCluster cluster =
        prompt()
            .nodes(3, Hardware.of("slow", 2).capacity(CAPACITY))
            .nodes(3, Hardware.of("fast", 6).capacity(CAPACITY))
            .racks(3)
            .start()) {
      for (int batch = 0; batch < 4; batch++) {
        cluster.files(63).writeOverSeveralHeartbeats();
      }
      TestNode fast = cluster.node("fast1");
      assertThat(cluster.descriptor(fast).getDfsUsedPercent()).isBetween(63f, 75f);

      assertThat(cluster.replicas().countByHost(cluster.files(40).writeOverSeveralHeartbeats()))
          .filteredOn(host -> host.startsWith("fast"))
          .as("of 120, where stock gives 60")
          .hasSizeGreaterThan(45);
      List<TestFile> local = cluster.files(5).by(cluster.clientOn(fast)).write();
      List<TestFile> favoured = cluster.files(5).on(List.of(fast)).write();
      // A file closes once its first replica is reported.
      cluster.replicas().awaitWhole(cluster.allFiles());
      assertThat(cluster.replicas().countByHost(local).count("fast1")).isEqualTo(5);
      assertThat(cluster.replicas().countByHost(favoured).count("fast1")).isEqualTo(5);
      cluster.verify();
    }
  }

  @Test
  void emptyNodeAmongFullOnesTakesNeitherEveryWriteNorEveryCopy() throws Exception {
    Hardware empty = Hardware.of("new", 8).capacity(20 * CAPACITY);
    Hardware full = Hardware.of("old", 8).capacity(20 * CAPACITY).nonDfs(CAPACITY * 182 / 10);
    try (TestCluster cluster = prompt().nodes(9, full).nodes(1, empty).racks(3).start()) {
      cluster.awaitReports();
      List<TestFile> files = cluster.files(100).write();
      cluster.replicas().awaitWhole(files);
      int written = cluster.replicas().countByHost(files).count("new1");
      assertThat(written).as("of 300 replicas, where 30 is its share").isBetween(45, 66);

      int lacking = 100 - written;
      files.forEach(file -> cluster.setReplication(file, 4));
      cluster.verify();

      assertThat(cluster.replicas().countByHost(files).count("new1") - written).isLessThan(lacking);
    }
  }

  @Test
  void nodesThatAreAllPastMaxFullnessAreEvenedOut() throws Exception {
    Hardware node = Hardware.of("node", 8).capacity(2 * CAPACITY).nonDfs(CAPACITY * 18 / 10);
    try (TestCluster cluster = prompt().nodes(6, node).start()) {
      for (TestNode fuller : cluster.nodes().subList(0, 3)) {
        cluster.files(32).replication(1).on(List.of(fuller)).write();
      }

      ToolRun run = cluster.run(ToolRun.ENTROPY_BALANCER, "-threshold", "2");

      assertThat(run.exitCode()).as(run.out()).isZero();
      Multiset<String> counts = cluster.replicas().countByHost(cluster.allFiles());
      assertThat(cluster.nodes())
          .allSatisfy(each -> assertThat(counts.count(each.host())).isBetween(14, 18));
      cluster.verifyOnceSettled();
    }
  }

  private static ClusterBuilder prompt() {
    return cluster()
        .withProduct()
        .blockBytes(BLOCK)
        .placingRegardlessOfLoad()
        .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "200ms")
        .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "200ms");
  }

  /** The first verdict may be from a look that began before now. */
  private static void awaitBalance(ToolProcess service) throws IOException {
    Pattern verdict =
        Pattern.compile("The cluster is (balanced|as balanced as the rules allow)\\n");
    int known = service.out().length();
    await("the service's verdict")
        .atMost(TestCluster.PATIENCE)
        .until(() -> verdict.matcher(service.out().substring(known)).results().count() >= 2);
  }
}
