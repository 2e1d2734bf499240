package io.hdfsentropy.monitor;

import static io.hdfsentropy.monitor.Clusters.unmonitored;
import static io.hdfsentropy.testbed.Hardware.fast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.cluster.DisksWatcher;
import io.hdfsentropy.cluster.FaultLog;
import io.hdfsentropy.core.recovery.Workload;
import io.hdfsentropy.testbed.TestCluster;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class BalanceWatcherTest {
  private static final int STORAGE_TYPES = 2;

  private static TestCluster cluster;

  private final FaultLog faults = new FaultLog(LoggerFactory.getLogger(getClass()), "No look");

  @BeforeAll
  static void start() throws IOException {
    cluster = unmonitored().nodes(1, fast().storages(StorageType.DISK, StorageType.SSD)).start();
    cluster.writeDisksFile("host,storage_type,rate_mb_per_s,max_tasks\n*,DISK,1,2\n*,SSD,4,8\n");
  }

  @AfterAll
  static void stop() throws IOException {
    cluster.close();
  }

  @Test
  void showsTheCarThatRecoveryGoesBy() {
    assertThat(watcher("1h", () -> 4).recent().concurrentAccessRates.values())
        .as("4 transfers of the 8 that the faster type allows")
        .containsExactly(0.5, 0.5);
  }

  @Test
  void looksEachHeartbeatOnlyIfAsked() {
    AtomicInteger seen = new AtomicInteger();
    BalanceWatcher watcher = watcher("1ms", seen::incrementAndGet);

    await()
        .during(Duration.ofMillis(200))
        .until(
            () -> {
              watcher.keepHistory();
              return seen.get() == STORAGE_TYPES;
            });

    assertThat(watcher.recent().groups).hasSize(STORAGE_TYPES);
    assertThat(seen).hasValue(2 * STORAGE_TYPES);
  }

  @Test
  void askersWithinAHeartbeatShareALook() {
    BalanceWatcher watcher = watcher("1h", () -> 0);

    assertThat(watcher.recent()).isSameAs(watcher.recent());
  }

  @Test
  void faultDoesNotReachTheAsker() {
    BalanceWatcher watcher =
        watcher(
            "1h",
            () -> {
              throw new NoSuchMethodError("a Hadoop that differs");
            });

    assertThat(watcher.recent().groups).isEmpty();
    assertThat(faults.count()).isEqualTo(1);
  }

  private BalanceWatcher watcher(String heartbeat, IntSupplier transfers) {
    Configuration conf = cluster.conf();
    conf.set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, heartbeat);
    return new BalanceWatcher(
        cluster.namesystem(),
        conf,
        DisksWatcher.open(conf, "recovery"),
        (node, limits) -> new Workload(limits, transfers.getAsInt(), 0, 0),
        faults);
  }
}
