package io.hdfsentropy.monitor.recovery;

import io.hdfsentropy.support.settings.HadoopSettings;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.util.Time;

/**
 * The time after a NameNode's start in which DataNodes may still report. Blocks that seem to lack a
 * replica then mostly do not, so a node that is late gets as long as a silent one does.
 */
final class RestartWindow {
  private final FSNamesystem namesystem;
  private final long lengthMillis;
  private final long heartbeatMillis;
  private long endMillis;
  private long wholeSinceMillis = Long.MAX_VALUE;
  private boolean hasLeftSafeMode;

  RestartWindow(FSNamesystem namesystem, Configuration conf) {
    this.namesystem = namesystem;
    this.heartbeatMillis = HadoopSettings.heartbeat(conf).toMillis();
    // A new file system has no replicas to wait for.
    this.lengthMillis =
        namesystem.getBlocksTotal() == 0 ? 0 : HadoopSettings.deadInterval(conf).toMillis();
    this.endMillis = Time.monotonicNow() + lengthMillis;
  }

  /**
   * The window begins only when the NameNode first leaves safe mode, which can take an hour. It
   * ends early once no block has lacked a replica for a heartbeat, since no node with blocks is
   * then late.
   */
  void update() {
    long now = Time.monotonicNow();
    hasLeftSafeMode = hasLeftSafeMode || !namesystem.isInSafeMode();
    if (!hasLeftSafeMode) {
      endMillis = now + lengthMillis;
    }
    BlockManager blocks = namesystem.getBlockManager();
    if (namesystem.isInSafeMode()
        || !blocks.isPopulatingReplQueues()
        || blocks.numOfUnderReplicatedBlocks() > 0) {
      wholeSinceMillis = Long.MAX_VALUE;
      return;
    }
    wholeSinceMillis = Math.min(wholeSinceMillis, now);
    if (now - wholeSinceMillis >= heartbeatMillis) {
      endMillis = Math.min(endMillis, now);
    }
  }

  boolean isOpen() {
    return Time.monotonicNow() < endMillis;
  }
}
