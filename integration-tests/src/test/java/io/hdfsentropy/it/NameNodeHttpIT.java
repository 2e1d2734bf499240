package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.TestCluster;
import java.time.Duration;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.junit.jupiter.api.Test;

class NameNodeHttpIT {
  @Test
  void pageAndMetricsAreBehindTheNameNodesAuthentication() throws Exception {
    try (TestCluster cluster =
        cluster()
            .withProduct()
            .nodes(2, fast())
            .blockBytes(64 * 1024)
            .set("hadoop.prometheus.endpoint.enabled", true)
            .set(
                "hadoop.http.filter.initializers",
                "org.apache.hadoop.security.AuthenticationFilterInitializer")
            .set("hadoop.http.authentication.simple.anonymous.allowed", false)
            .start()) {
      cluster.open(cluster.files(1).replication(2).under("/secret").write().get(0), 1);
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () -> Http.get(cluster, "/entropy?user.name=someone").body(),
              page -> page.contains("fast2"));
      assertThat(Http.get(cluster, "/entropy?user.name=someone").body())
          .contains("CAR", "Recovery")
          .doesNotContain("secret");
      assertThat(Http.get(cluster, "/entropy").statusCode()).isEqualTo(401);
      await()
          .atMost(TestCluster.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          .untilAsserted(
              () ->
                  assertThat(
                          Http.get(cluster, "/jmx?user.name=someone&qry=Hadoop:name=HdfsEntropy,*")
                              .body())
                      .contains("DiskEntropyRatio", "RecoveryNoTarget", "PlacementFallBacks"));
      await()
          .atMost(TestCluster.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          .untilAsserted(
              () -> {
                DefaultMetricsSystem.instance().publishMetricsNow();
                assertThat(Http.get(cluster, "/prom?user.name=someone").body())
                    .contains("hdfs_entropy_disk_entropy_ratio");
              });
    }
  }
}
