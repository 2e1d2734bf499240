package io.hdfsentropy.balancer;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.collect.Comparators;
import com.google.common.primitives.Ints;
import io.hdfsentropy.settings.HadoopSettings;
import io.hdfsentropy.settings.InvalidSettingException;
import io.hdfsentropy.settings.Settings;
import java.time.Duration;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;

/** The settings that bound a run: Hadoop's own limits on a balancer, and the allowed fullness. */
final class BalancerLimits {
  /** The NameNode sends deletions to a third of the nodes per interval, with their heartbeats. */
  private static final int INTERVALS_OF_PATIENCE = 10;

  final double maxFullness;
  final long blockBytes;
  final long minBlockBytes;
  final long maxListingBytes;
  final long maxBytesPerNodeAndPass;
  final long bytesPerSecondPerNode;
  final long hotBlockMillis;
  final int maxMoves;
  final int maxMovesPerNode;
  final boolean replicasMayBePinned;
  final Duration heartbeat;

  /** How long the NameNode may take to act on something and to show it. */
  final Duration patience;

  /** After this long the cluster is looked at afresh, since clients change it too. */
  final Duration maxPassTime;

  final Duration maxMoveTime;
  final Duration serviceInterval;
  final int serviceRetries;

  BalancerLimits(Configuration conf) {
    maxFullness = Settings.MAX_FULLNESS.get(conf);
    blockBytes =
        read(conf, DFSConfigKeys.DFS_BLOCK_SIZE_KEY, key -> HadoopSettings.blockBytes(conf));
    minBlockBytes =
        Math.max(
            1L,
            read(
                conf,
                DFSConfigKeys.DFS_BALANCER_GETBLOCKS_MIN_BLOCK_SIZE_KEY,
                key ->
                    conf.getLongBytes(
                        key, DFSConfigKeys.DFS_BALANCER_GETBLOCKS_MIN_BLOCK_SIZE_DEFAULT)));
    maxListingBytes =
        size(
            conf,
            DFSConfigKeys.DFS_BALANCER_GETBLOCKS_SIZE_KEY,
            DFSConfigKeys.DFS_BALANCER_GETBLOCKS_SIZE_DEFAULT);
    long perNode =
        size(
            conf,
            DFSConfigKeys.DFS_BALANCER_MAX_SIZE_TO_MOVE_KEY,
            DFSConfigKeys.DFS_BALANCER_MAX_SIZE_TO_MOVE_DEFAULT);
    // The default only sizes the stock balancer's rounds, and would bring those back.
    maxBytesPerNodeAndPass =
        perNode == DFSConfigKeys.DFS_BALANCER_MAX_SIZE_TO_MOVE_DEFAULT ? Long.MAX_VALUE : perNode;
    bytesPerSecondPerNode =
        size(
            conf,
            DFSConfigKeys.DFS_DATANODE_BALANCE_BANDWIDTHPERSEC_KEY,
            DFSConfigKeys.DFS_DATANODE_BALANCE_BANDWIDTHPERSEC_DEFAULT);
    hotBlockMillis = millis(conf, DFSConfigKeys.DFS_BALANCER_GETBLOCKS_HOT_TIME_INTERVAL_KEY, 0);
    maxMoves =
        Ints.saturatedCast(
            size(
                conf,
                DFSConfigKeys.DFS_BALANCER_MOVERTHREADS_KEY,
                DFSConfigKeys.DFS_BALANCER_MOVERTHREADS_DEFAULT));
    maxMovesPerNode =
        Ints.saturatedCast(
            size(
                conf,
                DFSConfigKeys.DFS_DATANODE_BALANCE_MAX_NUM_CONCURRENT_MOVES_KEY,
                DFSConfigKeys.DFS_DATANODE_BALANCE_MAX_NUM_CONCURRENT_MOVES_DEFAULT));
    replicasMayBePinned = conf.getBoolean(DFSConfigKeys.DFS_DATANODE_BLOCK_PINNING_ENABLED, false);
    heartbeat =
        interval(
            conf,
            DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY,
            DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_DEFAULT);
    Duration redundancyInterval =
        interval(
            conf,
            DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY,
            DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_DEFAULT);
    patience = Comparators.max(heartbeat, redundancyInterval).multipliedBy(INTERVALS_OF_PATIENCE);
    maxPassTime =
        timeOr(
            Quantities.FOR_EVER,
            millis(
                conf,
                DFSConfigKeys.DFS_BALANCER_MAX_ITERATION_TIME_KEY,
                DFSConfigKeys.DFS_BALANCER_MAX_ITERATION_TIME_DEFAULT));
    maxMoveTime =
        timeOr(
            Comparators.max(
                maxPassTime,
                Duration.ofMillis(DFSConfigKeys.DFS_BALANCER_MAX_ITERATION_TIME_DEFAULT)),
            millis(conf, DFSConfigKeys.DFS_BALANCER_BLOCK_MOVE_TIMEOUT, 0));
    serviceInterval =
        Duration.ofMillis(
            millis(
                conf,
                DFSConfigKeys.DFS_BALANCER_SERVICE_INTERVAL_KEY,
                DFSConfigKeys.DFS_BALANCER_SERVICE_INTERVAL_DEFAULT));
    serviceRetries =
        read(
            conf,
            DFSConfigKeys.DFS_BALANCER_SERVICE_RETRIES_ON_EXCEPTION,
            key ->
                conf.getInt(key, DFSConfigKeys.DFS_BALANCER_SERVICE_RETRIES_ON_EXCEPTION_DEFAULT));
  }

  private static long size(Configuration conf, String key, long defaultValue) {
    return Quantities.positiveSize(key, conf.getTrimmed(key, Long.toString(defaultValue)));
  }

  private static Duration interval(Configuration conf, String key, long defaultSeconds) {
    return Quantities.positiveTime(key, conf.getTrimmed(key, Long.toString(defaultSeconds)));
  }

  private static long millis(Configuration conf, String key, long defaultValue) {
    return read(conf, key, name -> conf.getTimeDuration(name, defaultValue, MILLISECONDS));
  }

  /** Hadoop's own message would not say which setting is wrong. */
  private static <T> T read(Configuration conf, String key, Function<String, T> getter) {
    try {
      return getter.apply(key);
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new InvalidSettingException(
          key + " is " + quote(conf.get(key, "")) + ", which is no valid number");
    }
  }

  private static Duration timeOr(Duration ifUnset, long millis) {
    return millis > 0 ? Duration.ofMillis(millis) : ifUnset;
  }
}
