package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.balancer.namenode.MeasuredRates;
import io.hdfsentropy.balancer.namenode.Nameservice;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.SimulatedLoadReports;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("every-release")
class BalancerIT {
  private static final double ALPHA = 0.999;

  @Test
  void learnedPaceGetsTheLoadOfEachDisk() throws Exception {
    try (TestCluster cluster =
            cluster().withProduct().blockBytes(64 * 1024).nodes(2, fast().disks(3)).start();
        SimulatedLoadReports reports = new SimulatedLoadReports(cluster)) {
      cluster.files(20).replication(1).on(cluster.nodes("fast1")).write();
      MeasuredRates measured = Nameservice.all(cluster.conf()).iterator().next().measured;
      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(
              () -> {
                measured.refresh();
                Map<String, NodeLoad> loads = measured.loads();
                assertThat(loads.values()).hasSize(2).allMatch(load -> load.ofDisk(2).isPresent());
              });

      assertThat(cluster.run(ToolRun.ENTROPY_BALANCER, "-pace", "learned").out())
          .contains("The cluster is balanced")
          .doesNotContain("the model's error");
      cluster.verify();
    }
  }

  @Test
  void takesAnEvenlyFilledClusterToAlphaAndThenRests() throws Exception {
    try (TestCluster cluster = evenlyFilled()) {
      checkBalances(cluster, ToolRun.ENTROPY_BALANCER);

      cluster.journal().clear();
      assertThat(cluster.run(ToolRun.ENTROPY_BALANCER).out()).contains("Moved 0 B in 0 blocks");
      assertThat(cluster.journal().events(DiskJournal.Action.BEGAN_READING)).isEmpty();
    }
  }

  @Test
  void checkFailsWithTheStockBalancer() throws Exception {
    try (TestCluster cluster = evenlyFilled()) {
      assertThatThrownBy(() -> checkBalances(cluster, ToolRun.STOCK_BALANCER))
          .isInstanceOf(AssertionError.class)
          .hasMessageContaining("H/Hmax after");
    }
  }

  /** Without a disks file, placement is stock's. */
  private static TestCluster evenlyFilled() throws IOException {
    TestCluster cluster =
        cluster()
            .withProduct()
            .referenceNodes()
            .blockBytes(128 * 1024)
            .withoutDisksFile()
            .placingRegardlessOfLoad()
            .start();
    cluster.files(270).write();
    cluster.describeDisks();
    return cluster;
  }

  private static void checkBalances(TestCluster cluster, String balancer) throws Exception {
    assertThat(cluster.replicas().entropyRatio()).as("H/Hmax before").isLessThan(0.97);

    assertThat(cluster.run(balancer).exitCode()).isZero();

    cluster.verify();
    assertThat(cluster.replicas().entropyRatio()).as("H/Hmax after").isGreaterThanOrEqualTo(ALPHA);
  }
}
