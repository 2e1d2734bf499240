package io.hdfsentropy.support.settings;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Streams;
import io.hdfsentropy.core.model.ReliabilityModel;
import io.hdfsentropy.core.placement.PlacementStrategy;
import io.hdfsentropy.core.recovery.RingMode;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;

/** Every setting of the product. A test keeps docs/settings.md equal to this table. */
public final class Settings {
  public static final String PREFIX = "dfs.entropy.";
  public static final Setting<ImmutableSet<Part>> OBSERVE_ONLY =
      new Setting<>(
          "dfs.entropy.observe-only",
          "false",
          Syntax.someOf(Part.class),
          "The parts that leave their decisions to Hadoop; true stands for all.");

  public static final Setting<String> DISKS_FILE =
      new Setting<>(
          "dfs.entropy.disks.file",
          "hdfs-entropy-disks.csv",
          Syntax.path(),
          "The description of the disks.");

  public static final Setting<ReliabilityModel> RELIABILITY =
      new Setting<>(
          "dfs.entropy.reliability",
          "off",
          Syntax.oneOf(ReliabilityModel.class),
          "Whether old disks count as slower than their rate, and so get less data. It does not"
              + " apply to measured disks.");

  public static final Setting<Double> MAX_FULLNESS =
      new Setting<>(
          "dfs.entropy.max-fullness",
          "90%",
          Syntax.fullness(),
          "No node is filled past this, non-DFS use included, while enough others have room.");

  public static final Setting<PlacementStrategy> PLACEMENT_STRATEGY =
      new Setting<>(
          "dfs.entropy.placement.strategy",
          "entropy",
          Syntax.oneOf(PlacementStrategy.class),
          "Whether new blocks go by each node's rate, or by each rack's free space and speed.");

  public static final Setting<Boolean> OVERLOADED_WRITER_YIELDS =
      new Setting<>(
          "dfs.entropy.placement.overloaded-writer-yields",
          "false",
          Syntax.trueOrFalse(),
          "Whether a writer on a node more than 10% over its target gives up its local replica.");

  public static final Setting<Double> BALANCER_ALPHA =
      new Setting<>(
          "dfs.entropy.balancer.alpha",
          "0.999",
          Syntax.fraction(),
          "How even the balancer makes the loads when no flag says so, as their entropy over its"
              + " maximum (H/Hmax).");

  public static final Setting<ImmutableList<String>> KEPT_PATHS =
      new Setting<>(
          "dfs.entropy.kept-paths",
          "/hbase,/apps/hbase,/user/hbase,/accumulo,/apps/accumulo",
          Syntax.hdfsPaths(),
          "The folders whose replicas the balancer leaves with their readers.");

  public static final Setting<Duration> HEAT_PERIOD =
      new Setting<>(
          "dfs.entropy.heat.period",
          "10m",
          Syntax.duration(),
          "The period over which opens are counted.");

  public static final Setting<Double> HEAT_ALPHA =
      new Setting<>(
          "dfs.entropy.heat.alpha",
          "0.5",
          Syntax.fraction(),
          "The weight of the latest period in a file's heat.");

  public static final Setting<RingMode> RECOVERY_RING =
      new Setting<>(
          "dfs.entropy.recovery.ring",
          "skip-busy",
          Syntax.oneOf(RingMode.class),
          "Whether a copy goes to the next node of the ring, or to the next free one in its rack.");

  public static final Setting<Long> RECOVERY_MAX_BANDWIDTH =
      new Setting<>(
          "dfs.entropy.recovery.max-bandwidth",
          "512m",
          Syntax.bandwidth(),
          "The most that one node sends and receives for recovery, both together.");

  public static final Setting<String> SYSFS =
      new Setting<>(
          "dfs.entropy.datanode.sysfs",
          "/sys",
          Syntax.absolutePath(),
          "Where a DataNode finds the kernel's counters of its disks and its network link.");

  public static final Setting<String> STATE_DIR =
      new Setting<>(
          "dfs.entropy.datanode.state.dir",
          "/var/lib/hdfs-entropy",
          Syntax.absolutePath(),
          "Where a DataNode's host keeps the marks of `disks drain`. It must not be on a data"
              + " disk.");

  public static final Setting<String> SMART_DIR =
      new Setting<>(
          "dfs.entropy.datanode.smart.dir",
          "/run/hdfs-entropy-smart",
          Syntax.absolutePath(),
          "Where a DataNode finds the output of `smartctl` that the timer saves.");

  public static final Setting<Boolean> DRAIN_FAILING_DISKS =
      new Setting<>(
          "dfs.entropy.balancer.drain-failing-disks",
          "false",
          Syntax.trueOrFalse(),
          "Whether the balancer also empties failing disks that nobody has drained, up to 1% of all"
              + " disks.");

  private static final String ROUTER_WEIGHT_PREFIX = "dfs.entropy.router.weight.";

  private static final Setting<Double> ROUTER_WEIGHT = routerWeight("NAMESERVICE");

  static final ImmutableList<Setting<?>> ALL =
      ImmutableList.of(
          OBSERVE_ONLY,
          DISKS_FILE,
          RELIABILITY,
          MAX_FULLNESS,
          PLACEMENT_STRATEGY,
          OVERLOADED_WRITER_YIELDS,
          BALANCER_ALPHA,
          DRAIN_FAILING_DISKS,
          KEPT_PATHS,
          HEAT_PERIOD,
          HEAT_ALPHA,
          RECOVERY_RING,
          RECOVERY_MAX_BANDWIDTH,
          SYSFS,
          STATE_DIR,
          SMART_DIR,
          ROUTER_WEIGHT);

  private Settings() {}

  public static Setting<Double> routerWeight(String nameservice) {
    return new Setting<>(
        ROUTER_WEIGHT_PREFIX + nameservice,
        "1",
        Syntax.weight(),
        "On a Router, the nameservice's share of new files; 0 takes none.");
  }

  /** Returns the nameservices for which a weight is set. */
  public static Set<String> weightedNameservices(Configuration conf) {
    return Streams.stream(conf)
        .map(Map.Entry::getKey)
        .filter(key -> key.startsWith(ROUTER_WEIGHT_PREFIX))
        .map(key -> key.substring(ROUTER_WEIGHT_PREFIX.length()))
        .collect(Collectors.toSet());
  }

  public static Optional<Setting<?>> named(String key) {
    if (key.startsWith(ROUTER_WEIGHT_PREFIX)) {
      return Optional.of(ROUTER_WEIGHT);
    }
    return ALL.stream().filter(setting -> setting.name().equals(key)).findFirst();
  }
}
