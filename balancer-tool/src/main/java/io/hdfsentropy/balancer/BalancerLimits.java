package io.hdfsentropy.balancer;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.primitives.Ints;
import io.hdfsentropy.settings.HadoopSettings;
import io.hdfsentropy.settings.InvalidSettingException;
import io.hdfsentropy.settings.Settings;
import java.time.Duration;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;

/** The settings that bound a run: Hadoop's own limits on a balancer, and the allowed fullness. */
final class BalancerLimits {
  final Configuration conf;
  final double maxFullness;
  final long blockBytes;
  final long minBlockBytes;
  final long maxListingBytes;
  final int maxMoves;
  final int maxMovesPerNode;
  final Duration heartbeat;
  final Duration redundancyInterval;

  /** After this long the cluster is looked at afresh, since clients change it too. */
  final Duration maxPassTime;

  BalancerLimits(Configuration conf) {
    this.conf = conf;
    maxFullness = Settings.MAX_FULLNESS.get(conf);
    blockBytes = HadoopSettings.blockBytes(conf);
    minBlockBytes =
        positive(
            conf,
            DFSConfigKeys.DFS_BALANCER_GETBLOCKS_MIN_BLOCK_SIZE_KEY,
            DFSConfigKeys.DFS_BALANCER_GETBLOCKS_MIN_BLOCK_SIZE_DEFAULT);
    maxListingBytes =
        positive(
            conf,
            DFSConfigKeys.DFS_BALANCER_GETBLOCKS_SIZE_KEY,
            DFSConfigKeys.DFS_BALANCER_GETBLOCKS_SIZE_DEFAULT);
    maxMoves =
        Ints.saturatedCast(
            positive(
                conf,
                DFSConfigKeys.DFS_BALANCER_MOVERTHREADS_KEY,
                DFSConfigKeys.DFS_BALANCER_MOVERTHREADS_DEFAULT));
    maxMovesPerNode =
        Ints.saturatedCast(
            positive(
                conf,
                DFSConfigKeys.DFS_DATANODE_BALANCE_MAX_NUM_CONCURRENT_MOVES_KEY,
                DFSConfigKeys.DFS_DATANODE_BALANCE_MAX_NUM_CONCURRENT_MOVES_DEFAULT));
    heartbeat = HadoopSettings.heartbeat(conf);
    redundancyInterval = HadoopSettings.redundancyInterval(conf);
    long passMillis =
        conf.getLong(
            DFSConfigKeys.DFS_BALANCER_MAX_ITERATION_TIME_KEY,
            DFSConfigKeys.DFS_BALANCER_MAX_ITERATION_TIME_DEFAULT);
    maxPassTime = Duration.ofMillis(passMillis > 0 ? passMillis : Long.MAX_VALUE);
  }

  private static long positive(Configuration conf, String key, long defaultValue) {
    try {
      long value = conf.getLongBytes(key, defaultValue);
      if (value > 0) {
        return value;
      }
    } catch (IllegalArgumentException e) {
      // Reported below, with the setting's name.
    }
    throw new InvalidSettingException(
        key + " is " + quote(String.valueOf(conf.get(key))) + " but must be a number above 0");
  }
}
