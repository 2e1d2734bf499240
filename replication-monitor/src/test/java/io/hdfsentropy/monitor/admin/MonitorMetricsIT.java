package io.hdfsentropy.monitor.admin;

import static io.hdfsentropy.monitor.Clusters.monitored;
import static io.hdfsentropy.testbed.Hardware.fast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.MetricSources;
import io.hdfsentropy.testbed.TestCluster;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MonitorMetricsIT {
  @Test
  void drainedNodeDoesNotMakeABalancedClusterLookUneven() throws IOException {
    try (TestCluster cluster = monitored().nodes(3, fast()).start()) {
      cluster.files(20).replication(2).on(cluster.nodes("fast2", "fast3")).write();

      cluster.writeDisksFile("host,rate_mb_per_s,weight\nfast1,8,0\n*,8,1\n");

      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(
              () -> {
                Map<String, Number> metrics = MetricSources.read("HdfsEntropy");
                assertThat(List.of("DiskHighestLoad", "DiskLowestLoad"))
                    .map(name -> metrics.getOrDefault(name, 0).doubleValue())
                    .allSatisfy(load -> assertThat(load).isBetween(0.95, 1.05));
              });
    }
  }
}
