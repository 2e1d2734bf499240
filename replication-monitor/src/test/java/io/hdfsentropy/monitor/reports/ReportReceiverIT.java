package io.hdfsentropy.monitor.reports;

import static io.hdfsentropy.monitor.Clusters.monitored;
import static io.hdfsentropy.testbed.Hardware.fast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.DiskReporter;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.junit.jupiter.api.Test;

class ReportReceiverIT {
  private static final List<DiskReporter.Reading> DISKS =
      List.of(new DiskReporter.Reading("DS-1", 200e6, 0, 1));

  @Test
  void onlyALiveNodeSpeaksAndOnlyForItself() throws Exception {
    try (TestCluster cluster = monitored().nodes(2, fast()).start();
        LogCapture log = new LogCapture();
        DiskReporter first = reporter(cluster, cluster.node("fast1").address());
        DiskReporter outsider = reporter(cluster, "127.0.0.1")) {
      String uuid = uuidOf(cluster, "fast1");
      for (int i = 0; i < 50; i++) {
        assertThat(outsider.report(uuid, DISKS)).isEqualTo(DiskReporter.REFUSED);
      }
      assertThat(first.report(uuidOf(cluster, "fast2"), DISKS)).isEqualTo(DiskReporter.REFUSED);
      assertThat(first.report("no such node", DISKS)).isEqualTo(DiskReporter.UNREGISTERED);
      assertThat(cluster.nameNodes().metric("DiskReportsRefused")).isEqualTo(51);
      assertThat(log.linesWith("Rejected a disk report"))
          .singleElement()
          .asString()
          .contains("it came from 127.0.0.1");

      assertThat(first.report(uuid, DISKS)).isEqualTo(DiskReporter.ACCEPTED);
      cluster.nameNodes().awaitMetric("MeasuredDisks", 1);

      cluster.kill(cluster.node("fast1"));
      assertThat(first.report(uuid, DISKS)).isEqualTo(DiskReporter.UNREGISTERED);
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> cluster.nameNodes().metric("ReportingNodes") == 0);
    }
  }

  @Test
  void reportsAreBoundedInRateSizeAndValueAndNeedNoLockOrLogLine() throws Exception {
    // With so long a heartbeat, any second report of a node comes too soon.
    try (TestCluster cluster =
            monitored()
                .nodes(3, fast())
                .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "1h")
                .start();
        LogCapture log = new LogCapture("org.apache.hadoop.ipc");
        DiskReporter first = reporter(cluster, cluster.node("fast1").address());
        DiskReporter second = reporter(cluster, cluster.node("fast2").address());
        DiskReporter third = reporter(cluster, cluster.node("fast3").address())) {
      cluster.namesystem().writeLock();
      try {
        assertThat(first.report(uuidOf(cluster, "fast1"), DISKS)).isEqualTo(DiskReporter.ACCEPTED);
        assertThat(first.report(uuidOf(cluster, "fast1"), DISKS)).isEqualTo(DiskReporter.TOO_SOON);
        assertThat(
                second.send(
                    uuidOf(cluster, "fast2"),
                    DiskReporter.load(DISKS),
                    DiskReporter.description(DISKS) + " ".repeat(128 << 10)))
            .isEqualTo(DiskReporter.MALFORMED);
        assertThat(second.report(uuidOf(cluster, "fast2"), DISKS)).isEqualTo(DiskReporter.TOO_SOON);
        assertThat(
                third.report(
                    uuidOf(cluster, "fast3"),
                    List.of(new DiskReporter.Reading("DS-1", 1e15, 0, 0.5))))
            .isEqualTo(DiskReporter.ACCEPTED);
      } finally {
        cluster.namesystem().writeUnlock();
      }

      assertThat(cluster.nameNodes().metric("ImplausibleValues")).isEqualTo(2);
      assertThat(log.linesWith("")).isEmpty();
    }
  }

  @Test
  void nodesLearnTheSlowdownsThatAreTypicalOfTheCluster() throws Exception {
    try (TestCluster cluster = monitored().nodes(2, fast()).start();
        DiskReporter first = reporter(cluster, cluster.node("fast1").address());
        DiskReporter second = reporter(cluster, cluster.node("fast2").address())) {
      String load = DiskReporter.load(DISKS);
      String description = DiskReporter.description(DISKS);
      first.repeat(
          () ->
              first.send(
                  uuidOf(cluster, "fast1"), load, description, "DISK/reads=9.00,SSD/reads=1.00"));
      second.repeat(
          () -> second.send(uuidOf(cluster, "fast2"), load, description, "DISK/reads=1.10"));

      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(() -> assertThat(first.clusterSlowdowns()).isEqualTo("DISK/reads=1.10"));
    }
  }

  private static DiskReporter reporter(TestCluster cluster, String address) throws IOException {
    return new DiskReporter(cluster, address);
  }

  private static String uuidOf(TestCluster cluster, String host) {
    return cluster.dataNode(cluster.node(host)).getDatanodeUuid();
  }
}
