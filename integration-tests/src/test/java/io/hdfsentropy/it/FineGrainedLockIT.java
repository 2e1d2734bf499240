package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.monitor.HeatAuditLogger;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.net.InetAddress;
import java.util.List;
import org.apache.hadoop.hdfs.server.namenode.AuditLogger;
import org.apache.hadoop.hdfs.server.namenode.EntropyLockBridge;
import org.apache.hadoop.util.VersionInfo;
import org.apache.hadoop.util.VersionUtil;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Hadoop 3.5 can lock files and blocks apart. Earlier releases ignore the setting. */
@Tag("every-release")
class FineGrainedLockIT {
  @Test
  void heatNeedsOnlyTheLockOfTheFilesAndRecoveryWorks() throws Exception {
    ClusterBuilder builder =
        cluster()
            .withProduct()
            .nodes(4, fast())
            .blockBytes(64 * 1024)
            .placingRegardlessOfLoad()
            .set(
                "dfs.namenode.lock.model.provider.class",
                "org.apache.hadoop.hdfs.server.namenode.fgl.FineGrainedFSNamesystemLock");
    try (TestCluster cluster = builder.start()) {
      List<TestFile> files = cluster.files(12).write();
      cluster.replicas().awaitWhole(files);
      boolean hasSeparateLocks =
          VersionUtil.compareVersions(VersionInfo.getVersion(), "3.5.0") >= 0;
      AuditLogger heat =
          cluster.namesystem().getAuditLoggers().stream()
              .filter(HeatAuditLogger.class::isInstance)
              .findAny()
              .orElseThrow();
      EntropyLockBridge blocks =
          new EntropyLockBridge(cluster.namesystem(), EntropyLockBridge.Part.BM, "test");

      blocks.writeLock();
      try {
        assertThat(cluster.namesystem().hasWriteLock())
            .as("the whole lock")
            .isEqualTo(!hasSeparateLocks);
        heat.logAuditEvent(
            true,
            "user",
            InetAddress.getLoopbackAddress(),
            "open",
            files.get(0).path(),
            null,
            null);
        if (hasSeparateLocks) {
          cluster.nameNodes().awaitMetric("HeatFiles", 1);
        }
      } finally {
        blocks.writeUnlock();
      }
      cluster.kill(cluster.node("fast1"));

      cluster.verify();
      cluster.nameNodes().awaitMetric("HeatFiles", 1);
      cluster.nameNodes().awaitMetric("RecoveryCopyOrdered", 1);
      assertThat(cluster.nameNodes().metric("RecoveryFallBacks")).isZero();
      assertThat(cluster.nameNodes().metric("BackgroundFallBacks")).isZero();
    }
  }
}
