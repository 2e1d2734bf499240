package io.hdfsentropy.support.cluster;

import com.google.common.collect.MapMaker;
import java.time.Duration;
import java.util.Map;
import org.apache.hadoop.net.NetworkTopology;

/** Whether a NameNode can count on a balancer to make room for new data. Thread-safe. */
public final class BalancerPresence {
  /** A weekly job must still count when it starts a little late. */
  private static final Duration MEMORY = Duration.ofDays(8);

  /** The key is a NameNode's topology, as in {@link NameNodeRates}. */
  private static final Map<NetworkTopology, BalancerPresence> BY_NAMENODE =
      new MapMaker().weakKeys().makeMap();

  private volatile long trustedUntilMillis = Long.MIN_VALUE;
  private volatile long doubtedUntilMillis = Long.MIN_VALUE;

  private BalancerPresence() {}

  public static BalancerPresence of(NetworkTopology topology) {
    return BY_NAMENODE.computeIfAbsent(topology, key -> new BalancerPresence());
  }

  public void noteMakingRoom(long nowMillis) {
    trustedUntilMillis = nowMillis + MEMORY.toMillis();
  }

  /** This outlasts later good news, or placement would at once force more kept replicas out. */
  public void noteOutOfOldData(long nowMillis) {
    doubtedUntilMillis = nowMillis + MEMORY.toMillis();
  }

  public boolean makesRoom(long nowMillis) {
    return nowMillis < trustedUntilMillis && nowMillis >= doubtedUntilMillis;
  }
}
