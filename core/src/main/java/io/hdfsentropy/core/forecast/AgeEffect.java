package io.hdfsentropy.core.forecast;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.model.NodeUsage;
import io.hdfsentropy.core.model.ReliabilityModel;
import io.hdfsentropy.core.text.Figures;
import java.util.List;
import java.util.Optional;

/** What the disks' age adds to a forecast, found by making it again from the rates alone. */
final class AgeEffect {
  /** A scan that is longer by less than this is as good as unchanged. */
  private static final double SLOWER = 1.01;

  private static final String FIX =
      "Unless your old disks do read slower than their rate, set dfs.entropy.reliability to off";

  private AgeEffect() {}

  /** Empty unless age causes most of the moves, or makes a scan of healthy disks slower. */
  static Optional<Caution> of(GroupForecast group) {
    List<NodeForecast> nodes = group.nodes();
    BalancePlan byRate =
        BalancePlan.of(nodes.stream().map(AgeEffect::usageWithoutAge).collect(toImmutableList()));
    long ageBytes = 0;
    boolean matters = false;
    double secondsByRate = 0;
    for (int i = 0; i < nodes.size(); i++) {
      NodeTarget withAge = nodes.get(i).target();
      NodeTarget without = byRate.nodes().get(i);
      ageBytes += Math.max(0, withAge.surplusBytes() - Math.max(0, without.surplusBytes()));
      matters |=
          isFar(withAge, withAge.usage().usedBytes()) && isFar(withAge, without.targetBytes());
      secondsByRate =
          Math.max(secondsByRate, without.targetBytes() / nodes.get(i).rate().bytesPerSecond());
    }
    Optional<ScanForecast> scan = group.healthyScan();
    if (!matters || !scan.isPresent()) {
      return Optional.empty();
    }
    boolean drives = ageBytes > group.plan().bytesToMove() / 2;
    boolean slows =
        scan.get().secondsAfter() > SLOWER * Math.max(scan.get().secondsNow(), secondsByRate);
    if (!drives && !slows) {
      return Optional.empty();
    }
    return Optional.of(
        Caution.of(
            group.storageType()
                + (drives
                    ? ": age rather than rate drives the moves: "
                    : ": age changes the moves: ")
                + Figures.size(group.plan().bytesToMove())
                + " with it, "
                + Figures.size(byRate.bytesToMove())
                + " by rate alone"
                + (slows
                    ? ". A scan of healthy disks would get slower: " + scan.get().describe()
                    : ""),
            FIX));
  }

  /** Whether these bytes are far enough from the node's target for the balancer to act. */
  private static boolean isFar(NodeTarget node, long bytes) {
    return Math.abs(bytes - node.targetBytes())
        > node.targetBytes() * BalanceGoal.DEFAULT_THRESHOLD_PERCENT / 100;
  }

  private static NodeUsage usageWithoutAge(NodeForecast node) {
    return node.storage().with(node.rate().toBuilder().model(ReliabilityModel.OFF).build()).usage();
  }
}
