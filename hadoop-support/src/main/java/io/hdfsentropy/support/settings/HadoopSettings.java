package io.hdfsentropy.support.settings;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.hdfsentropy.core.forecast.NodeManagerLimit;
import java.time.Duration;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;

/** Those of Hadoop's own settings that several parts need. */
public final class HadoopSettings {
  /** From 3.4 on, a DataNode by default writes to no volume that has less free space than this. */
  public static final long USUAL_VOLUME_MARGIN_BYTES = 1L << 30;

  private HadoopSettings() {}

  public static long blockBytes(Configuration conf) {
    return Math.max(
        1,
        conf.getLongBytes(DFSConfigKeys.DFS_BLOCK_SIZE_KEY, DFSConfigKeys.DFS_BLOCK_SIZE_DEFAULT));
  }

  public static int replication(Configuration conf) {
    return conf.getInt(DFSConfigKeys.DFS_REPLICATION_KEY, DFSConfigKeys.DFS_REPLICATION_DEFAULT);
  }

  public static Duration heartbeat(Configuration conf) {
    return seconds(
        conf,
        DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY,
        DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_DEFAULT);
  }

  /** How often the NameNode hands out copies and deletions. */
  public static Duration redundancyInterval(Configuration conf) {
    return seconds(
        conf,
        DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY,
        DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_DEFAULT);
  }

  /** How long a DataNode may be silent before it counts as stale. */
  public static Duration staleInterval(Configuration conf) {
    return Duration.ofMillis(
        conf.getLong(
            DFSConfigKeys.DFS_NAMENODE_STALE_DATANODE_INTERVAL_KEY,
            DFSConfigKeys.DFS_NAMENODE_STALE_DATANODE_INTERVAL_DEFAULT));
  }

  /** How long a DataNode may be silent before it counts as dead, by Hadoop's formula. */
  public static Duration deadInterval(Configuration conf) {
    long recheckMillis =
        conf.getInt(
            DFSConfigKeys.DFS_NAMENODE_HEARTBEAT_RECHECK_INTERVAL_KEY,
            DFSConfigKeys.DFS_NAMENODE_HEARTBEAT_RECHECK_INTERVAL_DEFAULT);
    return heartbeat(conf).multipliedBy(10).plusMillis(2 * recheckMillis);
  }

  /** Reads YARN's limit from these settings, or else from yarn-site.xml, which HDFS ignores. */
  public static NodeManagerLimit nodeManagerLimit(Configuration conf) {
    Configuration yarn = new Configuration(false);
    yarn.setClassLoader(conf.getClassLoader());
    yarn.addResource("yarn-site.xml");
    try {
      return new NodeManagerLimit(
          Optional.ofNullable(
              conf.getTrimmed(NodeManagerLimit.KEY, yarn.getTrimmed(NodeManagerLimit.KEY))));
    } catch (RuntimeException e) {
      // A broken file of YARN's must not stop a command of HDFS.
      return new NodeManagerLimit(Optional.empty());
    }
  }

  private static Duration seconds(Configuration conf, String key, long defaultSeconds) {
    return Duration.ofMillis(conf.getTimeDuration(key, defaultSeconds, SECONDS, MILLISECONDS));
  }
}
