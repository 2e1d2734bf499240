package io.hdfsentropy.monitor.recovery;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;

/**
 * Raises Hadoop's limits on a node's copies while the monitor paces them. They are the only brake
 * on Hadoop's own recovery, so it must not find them raised when it takes over. Thread-safe.
 */
final class StreamLimits {
  /** The monitor gives no node more copies than this, unless the disks file says so. */
  private static final int STREAMS = 64;

  private final BlockManager blockManager;
  private final Configuration conf;
  private boolean areRaised;

  /** The settings must be the NameNode's own, which follow {@code dfsadmin -reconfig}. */
  StreamLimits(BlockManager blockManager, Configuration conf) {
    this.blockManager = blockManager;
    this.conf = conf;
  }

  synchronized void raise() {
    // Under any other policy, the monitor hands every block to Hadoop.
    if (EntropyRecoveryBridge.isKnown(blockManager.getBlockPlacementPolicy())) {
      areRaised = true;
      setAtLeast(STREAMS);
    } else {
      restore();
    }
  }

  synchronized void restore() {
    if (areRaised) {
      areRaised = false;
      setAtLeast(1);
    }
  }

  private void setAtLeast(int streams) {
    blockManager.setMaxReplicationStreams(
        Math.max(
            streams,
            conf.getInt(
                DFSConfigKeys.DFS_NAMENODE_REPLICATION_MAX_STREAMS_KEY,
                DFSConfigKeys.DFS_NAMENODE_REPLICATION_MAX_STREAMS_DEFAULT)));
    blockManager.setReplicationStreamsHardLimit(
        Math.max(
            streams,
            conf.getInt(
                DFSConfigKeys.DFS_NAMENODE_REPLICATION_STREAMS_HARD_LIMIT_KEY,
                DFSConfigKeys.DFS_NAMENODE_REPLICATION_STREAMS_HARD_LIMIT_DEFAULT)));
  }
}
