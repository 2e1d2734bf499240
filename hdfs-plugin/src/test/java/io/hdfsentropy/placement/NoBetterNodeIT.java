package io.hdfsentropy.placement;

import static io.hdfsentropy.placement.Policies.choose;
import static io.hdfsentropy.placement.Policies.chooseMany;
import static io.hdfsentropy.placement.Policies.placing;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestNode;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

/** A block leaves the node or rack that stock would choose only for a better one. */
class NoBetterNodeIT {
  private static final Hardware FULL = Hardware.of("full", 8).capacity(100 * MIB).nonDfs(91 * MIB);
  private static final String HEADER = "host,rate_mb_per_s,weight\n";

  @Test
  void fullClusterPlacesAsStockDoes() throws Exception {
    try (TestCluster cluster = placing().nodes(6, FULL).onRacks(0, 0, 1, 1, 2, 2).start()) {
      assertPlacesAsStock(cluster, "full");
    }
  }

  @Test
  void drainedClusterPlacesAsStockDoes() throws Exception {
    try (TestCluster cluster = placing().nodes(6, fast()).onRacks(0, 0, 1, 1, 2, 2).start()) {
      useDisksFile(cluster, HEADER + "*,8,0\n");
      assertPlacesAsStock(cluster, "fast");
    }
  }

  @Test
  void fullWriterKeepsTheReplicaThatANewRackCannotHold() throws Exception {
    try (TestCluster cluster =
        placing().nodes(3, FULL).nodes(3, fast()).onRacks(0, 0, 0, 1, 1, 1).start()) {
      TestNode writer = cluster.node("full1");

      assertThat(chooseMany(cluster, 40, 3, writer))
          .filteredOn(host -> host.startsWith("full"))
          .hasSize(40)
          .containsOnly("full1");
      assertThat(chooseMany(cluster, 40, 1, writer)).allMatch(host -> host.startsWith("fast"));
      TestNode[] roomy = cluster.nodes("fast1", "fast2", "fast3").toArray(TestNode[]::new);
      assertThat(Stream.generate(() -> choose(cluster, 1, writer, roomy)).limit(40))
          .as("when the client has excluded every node with room")
          .containsOnly(List.of("full1"));
    }
  }

  @Test
  void drainedNodesWithRoomGoBeforeFullOnesOnAnyRack() throws Exception {
    try (TestCluster cluster =
        placing().nodes(3, FULL).nodes(3, fast()).onRacks(0, 1, 2, 0, 1, 2).start()) {
      useDisksFile(cluster, HEADER + "full*,8,1\nfast*,8,0\n");

      assertThat(chooseMany(cluster, 40, 3, cluster.node("full1")).elementSet())
          .containsExactly("fast1", "fast2", "fast3");
      assertThat(
              cluster
                  .replicas()
                  .countByHost(cluster.files(5).replication(1).on(cluster.nodes("full2")).write()))
          .as("in place of a favoured node")
          .containsOnly("fast2");
      cluster.verify();
    }
  }

  @Test
  void overloadedWriterDoesNotYieldToAnotherOverloadedNode() throws Exception {
    try (TestCluster cluster =
        placing()
            .nodes(2, slow())
            .nodes(1, fast())
            .onRacks(0, 0, 1)
            .set("dfs.entropy.placement.overloaded-writer-yields", true)
            .withoutDisksFile()
            .start()) {
      List<TestNode> overloaded = cluster.nodes("slow1", "slow2");
      for (TestNode node : overloaded) {
        cluster.files(1).blocksEach(20).replication(1).on(List.of(node)).write();
      }
      cluster.awaitReports();
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () ->
                  overloaded.stream()
                      .map(cluster::descriptor)
                      .allMatch(node -> node.getDfsUsed() >= 20 * cluster.blockBytes()));
      useDisksFile(cluster, HEADER + "slow*,2,1\nfast*,8,1\n");

      assertThat(chooseMany(cluster, 40, 1, cluster.node("slow1")).count("slow1")).isEqualTo(40);
      cluster.verify();
    }
  }

  @Test
  void thirdReplicaThatFindsItsRackUsedUpGoesToTheWritersAsInStock() throws Exception {
    try (TestCluster cluster = placing().nodes(6, fast()).onRacks(0, 0, 1, 1, 2, 2).start()) {
      TestNode[] excluded = {cluster.node("fast4"), cluster.node("fast6")};

      assertThat(
              Stream.generate(() -> choose(cluster, 3, cluster.node("fast1"), excluded)).limit(40))
          .allMatch(hosts -> hosts.containsAll(List.of("fast1", "fast2")));
    }
  }

  /** The nodes are numbered from 1 to 6, two to a rack. */
  private static void assertPlacesAsStock(TestCluster cluster, String kind) throws IOException {
    TestNode writer = cluster.node(kind + 1);
    List<List<String>> pipelines =
        Stream.generate(() -> choose(cluster, 3, writer)).limit(40).toList();
    assertSoftly(
        softly -> {
          softly
              .assertThat(pipelines.stream().filter(hosts -> hosts.contains(kind + 1)).count())
              .as("local replicas")
              .isEqualTo(40);
          softly
              .assertThat(pipelines)
              .as("the other two share a rack")
              .allMatch(
                  hosts ->
                      hosts.containsAll(List.of(kind + 3, kind + 4))
                          || hosts.containsAll(List.of(kind + 5, kind + 6)));
          softly
              .assertThat(
                  Stream.generate(() -> choose(cluster, 1, writer, writer))
                      .limit(40)
                      .filter(List.of(kind + 2)::equals)
                      .count())
              .as("replicas on the rack of an excluded writer")
              .isEqualTo(40);
        });
    List<TestNode> favored = cluster.nodes(kind + 1, kind + 3, kind + 5);
    assertThat(cluster.replicas().countByHost(cluster.files(5).on(favored).write()).elementSet())
        .containsExactly(kind + 1, kind + 3, kind + 5);
    cluster.verify();
  }

  /** A policy that is loaded anew reads the file at once, and has no older view of the cluster. */
  private static void useDisksFile(TestCluster cluster, String content) throws IOException {
    cluster.writeDisksFile(content);
    Configuration conf = cluster.conf();
    cluster.namesystem().getBlockManager().refreshBlockPlacementPolicy(conf);
  }
}
