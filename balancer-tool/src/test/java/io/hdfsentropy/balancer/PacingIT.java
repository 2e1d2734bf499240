package io.hdfsentropy.balancer;

import static io.hdfsentropy.balancer.Clusters.balance;
import static io.hdfsentropy.balancer.Clusters.counts;
import static io.hdfsentropy.balancer.Clusters.pileOn;
import static io.hdfsentropy.balancer.Clusters.smallBlocks;
import static io.hdfsentropy.testbed.Hardware.fast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.balancer.pacing.DataNodeJmx;
import io.hdfsentropy.testbed.BusyReaders;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.IdleClients;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import io.hdfsentropy.testbed.ZipfReaders;
import java.io.File;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.security.ssl.KeyStoreTestUtil;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PacingIT {
  @Test
  void fixedPaceSpacesTheMovesAndIdleAutoDoesNot() throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(2, fast()).start()) {
      pileOn(cluster, "fast1", 60);
      // The second move is due after two minutes.
      assertThat(balance(cluster, "-pace", "1k", "-maxDuration", "1s").out())
          .containsPattern("in [01] blocks")
          .contains("-maxDuration is over");
      cluster.awaitIdle();
      assertThat(balance(cluster).out())
          .contains("Pace: full speed", "The cluster is balanced")
          .doesNotContain("no JMX", "AIMD");
      assertThat(counts(cluster)).containsExactly(30, 30);
      cluster.verify();
    }
  }

  @Test
  @Tag("slow")
  void seesReadersThroughJmxAndMeasuresThemBeforeABoundedRun() throws Exception {
    try (TestCluster cluster = smallBlocks().nodes(2, fast()).start()) {
      List<TestFile> files = pileOn(cluster, "fast1", 20);
      try (BusyReaders readers = new BusyReaders(cluster, ZipfReaders.popularity(files), 4);
          DataNodeJmx jmx = new DataNodeJmx(cluster.conf())) {
        DatanodeInfo busy = cluster.descriptor(cluster.node("fast1"));
        await()
            .atMost(TestCluster.PATIENCE)
            .until(
                () -> jmx.read(busy), reading -> reading.reads() > 0 && reading.meanMillis() > 10);
        assertThat(jmx.read(cluster.descriptor(cluster.node("fast2"))).reads()).isZero();

        ToolRun run = balance(cluster, "-maxSlowdown", "100%");
        assertThat(run.out())
            .containsSubsequence(
                "Pace: holding back", "limited by -maxSlowdown", "The cluster is balanced")
            .doesNotContain("no JMX");
      }
      cluster.verify();
    }
  }

  @Test
  void readsJmxOverTls(@TempDir File keys) throws Exception {
    Configuration tls = new Configuration(false);
    String classPath = KeyStoreTestUtil.getClasspathDir(PacingIT.class);
    KeyStoreTestUtil.setupSSLConfig(keys.toString(), classPath, tls, /* useClientCert= */ false);
    ClusterBuilder builder =
        smallBlocks()
            .nodes(1, fast())
            .set(DFSConfigKeys.DFS_HTTP_POLICY_KEY, "HTTPS_ONLY")
            .set(DFSConfigKeys.DFS_NAMENODE_HTTPS_ADDRESS_KEY, "localhost:0")
            .set(
                DFSConfigKeys.DFS_SERVER_HTTPS_KEYSTORE_RESOURCE_KEY,
                KeyStoreTestUtil.getServerSSLConfigFileName());
    tls.forEach(setting -> builder.set(setting.getKey(), setting.getValue()));
    try (TestCluster cluster = builder.start();
        DataNodeJmx jmx = new DataNodeJmx(cluster.conf())) {
      cluster.read(pileOn(cluster, "fast1", 1).get(0));
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> jmx.read(cluster.descriptor(cluster.node("fast1"))).reads() == 1);
    } finally {
      KeyStoreTestUtil.cleanupSSLConfig(keys.toString(), classPath);
    }
  }

  @Test
  void goesByHeartbeatsWhereThereIsNoJmx() throws Exception {
    try (TestCluster cluster =
        smallBlocks()
            .nodes(2, fast())
            .set("dfs.client.socket-timeout", TestCluster.PATIENCE.toMillis())
            .start()) {
      pileOn(cluster, "fast1", 20);
      DefaultMetricsSystem.instance()
          .unregisterSource(cluster.dataNode(cluster.node("fast1")).getMetrics().name());
      try (IdleClients clients = IdleClients.connect(cluster, cluster.node("fast1"), 8)) {
        assertThat(balance(cluster, "-Ddfs.heartbeat.interval=200ms", "-maxSlowdown", "100").out())
            .contains("Pace: holding back", "no JMX from 1 node", "The cluster is balanced");
      }
      cluster.verify();
    }
  }
}
