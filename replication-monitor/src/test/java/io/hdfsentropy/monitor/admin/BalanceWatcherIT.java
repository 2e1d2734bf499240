package io.hdfsentropy.monitor.admin;

import static io.hdfsentropy.monitor.Clusters.unmonitored;
import static io.hdfsentropy.testbed.Hardware.fast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.core.recovery.Workload;
import io.hdfsentropy.support.cluster.NameNodeRates;
import io.hdfsentropy.testbed.TestCluster;
import java.io.IOException;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.net.NetworkTopology;
import org.junit.jupiter.api.Test;

class BalanceWatcherIT {
  @Test
  void showsTheCarThatRecoveryGoesBy() throws IOException {
    try (TestCluster cluster =
        unmonitored().nodes(1, fast().storages(StorageType.DISK, StorageType.SSD)).start()) {
      cluster.writeDisksFile("host,storage_type,rate_mb_per_s,max_tasks\n*,DISK,1,2\n*,SSD,4,8\n");
      BalanceWatcher watcher =
          new BalanceWatcher(
              cluster.namesystem(),
              cluster.conf(),
              NameNodeRates.of(new NetworkTopology(), cluster.conf()),
              (node, limits) -> new Workload(limits, 4, 0, 0, 0));

      watcher.update(() -> true);

      assertThat(watcher.last().concurrentAccessRates.values())
          .as("4 transfers of the 8 that the faster type allows")
          .containsExactly(0.5);
    }
  }

  @Test
  void historyBeginsOnlyOnceTheRatesAreKnownAndThenHasNoGaps() throws IOException {
    try (TestCluster cluster = unmonitored().withoutDisksFile().nodes(2, fast()).start()) {
      NameNodeRates rates = NameNodeRates.of(new NetworkTopology(), cluster.conf());
      BalanceWatcher watcher =
          new BalanceWatcher(
              cluster.namesystem(),
              cluster.conf(),
              rates,
              (node, limits) -> new Workload(limits, 0, 0, 0, 0));

      watcher.update(() -> true);
      assertThat(watcher.last().history.values()).as("without rates").isEmpty();

      cluster.writeDisksFile("host,rate_mb_per_s\nfast1,8\n");
      await().atMost(TestCluster.PATIENCE).until(() -> !rates.current().isEmpty());
      watcher.update(() -> true);
      assertThat(watcher.last().history.values())
          .as("while half of the rates are assumed")
          .isEmpty();

      cluster.describeDisks();
      await().atMost(TestCluster.PATIENCE).until(() -> rates.current().disksFile.rowCount() == 2);
      watcher.update(() -> false);
      assertThat(watcher.last().history.values()).as("while nodes are yet to report").isEmpty();

      watcher.update(() -> true);
      watcher.update(() -> false);
      assertThat(watcher.last().history.values()).hasSize(2);
    }
  }
}
