package io.hdfsentropy.monitor;

import static io.hdfsentropy.testbed.TestCluster.cluster;

import io.hdfsentropy.monitor.heat.OpenQueue;
import io.hdfsentropy.monitor.recovery.RecoveryLoop;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.TestCluster;
import org.apache.hadoop.hdfs.DFSConfigKeys;

/** The set-ups that the monitor's tests share. */
public final class Clusters {
  /** These tests wait for several heartbeats and rounds of Hadoop, and measure neither. */
  private static final String SHORT_INTERVAL = "300ms";

  private Clusters() {}

  public static ClusterBuilder unmonitored() {
    return cluster()
        .blockBytes(64 * 1024)
        .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, SHORT_INTERVAL)
        .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, SHORT_INTERVAL)
        .placingRegardlessOfLoad();
  }

  public static ClusterBuilder monitored() {
    return unmonitored()
        .set(DFSConfigKeys.DFS_NAMENODE_PLUGINS_KEY, EntropyMonitor.class.getName());
  }

  /** Hadoop's own recovery sleeps through the test, so every copy is the monitor's. */
  public static ClusterBuilder monitorAlone() {
    return monitored().set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "1h");
  }

  /** Nothing rebuilds a block unless the test runs a round of its own {@link RecoveryLoop}. */
  public static ClusterBuilder withoutRecovery() {
    return monitorAlone().set(DFSConfigKeys.DFS_NAMENODE_PLUGINS_KEY, "");
  }

  public static ClusterBuilder heated(ClusterBuilder builder) {
    return builder.set(
        DFSConfigKeys.DFS_NAMENODE_AUDIT_LOGGERS_KEY, HeatAuditLogger.class.getName());
  }

  public static OpenQueue opensOf(TestCluster cluster) {
    return EntropyMonitor.auditLoggerOf(cluster.namesystem())
        .map(logger -> logger.opens)
        .orElseGet(OpenQueue::new);
  }
}
