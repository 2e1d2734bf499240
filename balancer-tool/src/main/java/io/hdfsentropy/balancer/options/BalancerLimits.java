package io.hdfsentropy.balancer.options;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.collect.Comparators;
import com.google.common.primitives.Ints;
import io.hdfsentropy.core.moves.MoveLimits;
import io.hdfsentropy.support.settings.HadoopSettings;
import io.hdfsentropy.support.settings.InvalidSettingException;
import io.hdfsentropy.support.settings.Settings;
import io.hdfsentropy.support.settings.Units;
import java.time.Duration;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;

/** The settings and flags that bound a run. All are checked when it is made. */
public final class BalancerLimits {
  /** The NameNode sends deletions to a third of the nodes per interval, with their heartbeats. */
  private static final int INTERVALS_OF_PATIENCE = 10;

  public final MoveLimits moves;
  public final double maxFullness;
  public final long blockBytes;
  public final int replication;
  public final long bytesPerSecondPerNode;
  public final long hotBlockMillis;
  public final Duration heartbeat;

  /** How long the NameNode may take to act on something and to show it. */
  public final Duration patience;

  /** After this long the plan is made afresh, since clients change the cluster too. */
  public final Duration maxIterationTime;

  public final Duration maxMoveTime;
  public final Duration serviceInterval;
  public final int serviceRetries;

  private final Configuration conf;

  BalancerLimits(Configuration conf, BalancerFlags flags) {
    this.conf = conf;
    maxFullness = Settings.MAX_FULLNESS.get(conf);
    blockBytes = read(DFSConfigKeys.DFS_BLOCK_SIZE_KEY, key -> HadoopSettings.blockBytes(conf));
    replication = read(DFSConfigKeys.DFS_REPLICATION_KEY, key -> HadoopSettings.replication(conf));
    bytesPerSecondPerNode =
        size(
            DFSConfigKeys.DFS_DATANODE_BALANCE_BANDWIDTHPERSEC_KEY,
            DFSConfigKeys.DFS_DATANODE_BALANCE_BANDWIDTHPERSEC_DEFAULT);
    long hotMillis = millis(DFSConfigKeys.DFS_BALANCER_GETBLOCKS_HOT_TIME_INTERVAL_KEY, 0);
    hotBlockMillis = flags.hotBlockMillis > 0 ? flags.hotBlockMillis : hotMillis;
    heartbeat =
        interval(
            DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_DEFAULT);
    Duration redundancyInterval =
        interval(
            DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY,
            DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_DEFAULT);
    patience = Comparators.max(heartbeat, redundancyInterval).multipliedBy(INTERVALS_OF_PATIENCE);
    long usualMillis = DFSConfigKeys.DFS_BALANCER_MAX_ITERATION_TIME_DEFAULT;
    maxIterationTime =
        timeOr(
            Units.FOR_EVER, millis(DFSConfigKeys.DFS_BALANCER_MAX_ITERATION_TIME_KEY, usualMillis));
    maxMoveTime =
        timeOr(
            Comparators.max(maxIterationTime, Duration.ofMillis(usualMillis)),
            millis(DFSConfigKeys.DFS_BALANCER_BLOCK_MOVE_TIMEOUT, 0));
    serviceInterval =
        Duration.ofMillis(
            millis(
                DFSConfigKeys.DFS_BALANCER_SERVICE_INTERVAL_KEY,
                DFSConfigKeys.DFS_BALANCER_SERVICE_INTERVAL_DEFAULT));
    serviceRetries =
        read(
            DFSConfigKeys.DFS_BALANCER_SERVICE_RETRIES_ON_EXCEPTION,
            key ->
                conf.getInt(key, DFSConfigKeys.DFS_BALANCER_SERVICE_RETRIES_ON_EXCEPTION_DEFAULT));
    moves = moveLimits().maxSources(flags.maxSources).restAfterRefusal(heartbeat).build();
  }

  private MoveLimits.Builder moveLimits() {
    long minBlockBytes =
        read(
            DFSConfigKeys.DFS_BALANCER_GETBLOCKS_MIN_BLOCK_SIZE_KEY,
            key ->
                conf.getLongBytes(
                    key, DFSConfigKeys.DFS_BALANCER_GETBLOCKS_MIN_BLOCK_SIZE_DEFAULT));
    long usualPerNode = DFSConfigKeys.DFS_BALANCER_MAX_SIZE_TO_MOVE_DEFAULT;
    long perNode = size(DFSConfigKeys.DFS_BALANCER_MAX_SIZE_TO_MOVE_KEY, usualPerNode);
    return MoveLimits.builder()
        .minBlockBytes(Math.max(1, minBlockBytes))
        .maxListingBytes(
            size(
                DFSConfigKeys.DFS_BALANCER_GETBLOCKS_SIZE_KEY,
                DFSConfigKeys.DFS_BALANCER_GETBLOCKS_SIZE_DEFAULT))
        // The default counts as no limit, since it would bring back the stock balancer's rounds.
        .maxBytesPerNode(perNode == usualPerNode ? Long.MAX_VALUE : perNode)
        .maxMoves(
            count(
                DFSConfigKeys.DFS_BALANCER_MOVERTHREADS_KEY,
                DFSConfigKeys.DFS_BALANCER_MOVERTHREADS_DEFAULT))
        .maxMovesPerNode(
            count(
                DFSConfigKeys.DFS_DATANODE_BALANCE_MAX_NUM_CONCURRENT_MOVES_KEY,
                DFSConfigKeys.DFS_DATANODE_BALANCE_MAX_NUM_CONCURRENT_MOVES_DEFAULT))
        .replicasMayBePinned(
            conf.getBoolean(DFSConfigKeys.DFS_DATANODE_BLOCK_PINNING_ENABLED, false));
  }

  private int count(String key, long defaultValue) {
    return Ints.saturatedCast(size(key, defaultValue));
  }

  private long size(String key, long defaultValue) {
    return Units.positiveSize(key, conf.getTrimmed(key, Long.toString(defaultValue)));
  }

  private Duration interval(String key, long defaultSeconds) {
    return Units.positiveTime(key, conf.getTrimmed(key, Long.toString(defaultSeconds)));
  }

  private long millis(String key, long defaultValue) {
    return read(key, name -> conf.getTimeDuration(name, defaultValue, MILLISECONDS));
  }

  /** Reads a setting that may be 0, and names it in a failure, which Hadoop's message does not. */
  private <T> T read(String key, Function<String, T> getter) {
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
