package io.hdfsentropy.support.cluster;

import com.google.common.collect.MapMaker;
import java.time.Duration;
import java.util.Map;
import org.apache.hadoop.net.NetworkTopology;

/** When a NameNode last heard from a balancer that makes room for new data. Thread-safe. */
public final class LastBalancerRun {
  /** A weekly job must still count when it starts a little late. */
  private static final Duration TRUSTED_FOR = Duration.ofDays(8);

  /** The key is a NameNode's topology, as in {@link NameNodeRates}. */
  private static final Map<NetworkTopology, LastBalancerRun> BY_NAMENODE =
      new MapMaker().weakKeys().makeMap();

  private volatile long trustedUntilMillis = Long.MIN_VALUE;

  private LastBalancerRun() {}

  public static LastBalancerRun of(NetworkTopology topology) {
    return BY_NAMENODE.computeIfAbsent(topology, key -> new LastBalancerRun());
  }

  public void note(long nowMillis) {
    trustedUntilMillis = nowMillis + TRUSTED_FOR.toMillis();
  }

  public boolean isRecent(long nowMillis) {
    return nowMillis < trustedUntilMillis;
  }
}
