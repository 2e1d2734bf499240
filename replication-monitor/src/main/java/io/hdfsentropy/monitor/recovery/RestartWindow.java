package io.hdfsentropy.monitor.recovery;

import io.hdfsentropy.support.settings.HadoopSettings;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.util.Time;

/**
 * The time after a NameNode's start in which DataNodes may still report. Blocks that seem to lack a
 * replica then mostly do not, so a node that is late gets as long as a silent one does.
 */
final class RestartWindow {
  private final FSNamesystem namesystem;
  private final long lengthMillis;
  private long endMillis;
  private boolean hasLeftSafeMode;

  RestartWindow(FSNamesystem namesystem, Configuration conf) {
    this.namesystem = namesystem;
    // A new file system has no replicas to wait for.
    this.lengthMillis =
        namesystem.getBlocksTotal() == 0 ? 0 : HadoopSettings.deadInterval(conf).toMillis();
    this.endMillis = Time.monotonicNow() + lengthMillis;
  }

  /** The window begins only when the NameNode first leaves safe mode, which can take an hour. */
  void update() {
    hasLeftSafeMode = hasLeftSafeMode || !namesystem.isInSafeMode();
    if (!hasLeftSafeMode) {
      endMillis = Time.monotonicNow() + lengthMillis;
    }
  }

  boolean isOpen() {
    return Time.monotonicNow() < endMillis;
  }
}
