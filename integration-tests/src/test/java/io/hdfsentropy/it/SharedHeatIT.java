package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.HeatRequests;
import io.hdfsentropy.testbed.NameNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import java.security.PrivilegedExceptionAction;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Every NameNode of a nameservice knows the opens of all. */
@Tag("every-release")
class SharedHeatIT {
  private static final String NAMENODES_HOST = "127.0.0.1";

  @Test
  void opensOnAnObserverAndBeforeAFailoverCountOnceOnTheNewActive() throws Exception {
    try (TestCluster cluster = heatedCluster(NameNodes.WITH_AN_OBSERVER).start()) {
      List<TestFile> files = cluster.files(3).replication(1).write();
      FileSystem observer = cluster.nameNodes().observerClient();
      awaitInTouch(cluster, 0, 1, 2);

      for (int open = 0; open < 5; open++) {
        observer.open(files.get(1).hadoopPath()).close();
      }
      cluster.open(files.get(2), 2);
      cluster.nameNodes().failOver();
      cluster.nameNodes().awaitMetric("HeatOpensReceived", 7);

      assertThat(cluster.run(ToolRun.ENTROPY_CLI, "hot").out())
          .containsSubsequence(files.get(1).path(), files.get(2).path())
          .doesNotContain(files.get(0).path());
      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(
                          IntStream.range(0, 3)
                              .mapToObj(
                                  nameNode ->
                                      cluster.nameNodes().metric(nameNode, "HeatOpensReceived")))
                      .containsExactly(5L, 7L, 2L));
    }
  }

  @Test
  void nameNodeThatWasDownCatchesUp() throws Exception {
    try (TestCluster cluster = heatedCluster(NameNodes.ACTIVE_AND_STANDBY).start()) {
      List<TestFile> files = cluster.files(2).replication(1).write();
      FileSystem client = cluster.fs();
      awaitInTouch(cluster, 0);
      cluster.hdfs().shutdownNameNode(1);
      cluster.nameNodes().awaitMetric("HeatPeersOutOfTouch", 1);
      client.open(files.get(0).hadoopPath()).close();
      cluster.nameNodes().awaitMetric("HeatFiles", 1);

      cluster.hdfs().restartNameNode(1);
      awaitInTouch(cluster, 1, 0);
      cluster.open(files.get(1), 1);

      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> cluster.nameNodes().metric(1, "HeatFiles") == 2);
    }
  }

  @Test
  void onlyAnotherNameNodeOfTheNamespaceGetsTheHeat() throws Exception {
    try (TestCluster cluster = heatedCluster(NameNodes.ACTIVE_AND_STANDBY).start()) {
      String pool = cluster.namesystem().getBlockPoolId();
      PrivilegedExceptionAction<Optional<String>> ask =
          () -> HeatRequests.refusalOf(cluster, NAMENODES_HOST, pool);

      assertThat(ask.run()).isEmpty();
      assertThat(UserGroupInformation.createRemoteUser("guest").doAs(ask))
          .get()
          .asString()
          .contains("not another NameNode");
      assertThat(HeatRequests.refusalOf(cluster, cluster.node("fast1").address(), pool))
          .get()
          .asString()
          .contains("not another NameNode");
      assertThat(HeatRequests.refusalOf(cluster, NAMENODES_HOST, "BP-other"))
          .get()
          .asString()
          .contains("another namespace");
    }
  }

  private static ClusterBuilder heatedCluster(NameNodes layout) {
    return cluster()
        .withProduct()
        .with(layout)
        .nodes(1, fast())
        .blockBytes(1024)
        .set("hadoop.security.authorization", true);
  }

  private static void awaitInTouch(TestCluster cluster, int... nameNodes) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(
            () ->
                IntStream.of(nameNodes)
                    .allMatch(
                        nameNode ->
                            cluster.nameNodes().metric(nameNode, "HeatPeersOutOfTouch") == 0));
  }
}
