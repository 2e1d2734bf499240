package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.util.List;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("every-release")
class PlacementIT {
  @Test
  void writesLandInProportionToEffectiveRate() throws Exception {
    checkProportions(mixedCluster());
  }

  @Test
  void checkFailsWithThePolicySwitchedOff() {
    assertThatThrownBy(
            () ->
                checkProportions(
                    mixedCluster()
                        .set(
                            DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
                            BlockPlacementPolicyDefault.class.getName())))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("replicas on");
  }

  /** The worn nodes have the rate of the fast ones, but half of their effective rate. */
  private static ClusterBuilder mixedCluster() {
    return cluster()
        .withProduct()
        .set("dfs.entropy.reliability", "age")
        .nodes(3, slow())
        .nodes(3, Hardware.of("worn", 8).aged(30_000))
        .nodes(3, fast())
        .racks(3)
        .blockBytes(64 * 1024);
  }

  private static void checkProportions(ClusterBuilder builder) throws Exception {
    try (TestCluster cluster = builder.start()) {
      List<TestFile> files = cluster.files(420).writeOverSeveralHeartbeats();
      cluster.verify();

      Multiset<String> replicas = cluster.replicas().countByHost(files);
      double totalRate =
          cluster.nodes().stream()
              .mapToDouble(node -> node.hardware().effectiveBytesPerSecond())
              .sum();
      for (TestNode node : cluster.nodes()) {
        assertThat((double) replicas.count(node.host()))
            .as("replicas on %s", node)
            .isCloseTo(
                replicas.size() * node.hardware().effectiveBytesPerSecond() / totalRate,
                withinPercentage(12));
      }
    }
  }
}
