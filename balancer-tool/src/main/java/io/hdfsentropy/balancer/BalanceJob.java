package io.hdfsentropy.balancer;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import io.hdfsentropy.cluster.DisksLocation;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.disks.DisksFileException;
import io.hdfsentropy.settings.InvalidSettingException;
import io.hdfsentropy.settings.Settings;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;

/** What the operator has asked for: flags, settings and the disks file, all checked. */
final class BalanceJob {
  final BalancerFlags flags;
  final Configuration conf;
  final BalancerLimits limits;
  final BalanceGoal goal;
  final NodeFilter members;
  final NodeFilter sources;
  final NodeFilter targets;
  final ImmutableSet<String> blockPools;
  final long maxBytes;
  final Duration maxDuration;
  final long hotBlockMillis;
  final PaceChoice pace;

  /** How far above the mean a node's request load may be, as a fraction. */
  final double heatTolerance;

  /** Those that the targets follow. */
  final DiskTable disks;

  /** The same, unless utilisation is evened out: request load follows the rates even then. */
  final DiskTable trueDisks;

  BalanceJob(BalancerFlags flags, Configuration conf) throws DisksFileException {
    this.flags = flags;
    this.conf = conf;
    limits = new BalancerLimits(conf);
    goal =
        BalanceGoal.of(
            flags.alpha == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(
                    flag(flags.alpha, text -> Settings.BALANCER_ALPHA.parse("-alpha", text))),
            flags.threshold == null ? OptionalDouble.empty() : OptionalDouble.of(flags.threshold),
            Settings.BALANCER_ALPHA.get(conf));
    require(
        flags.threshold == null || (flags.threshold >= 1 && flags.threshold <= 100),
        "-threshold must be from 1 to 100");
    require(flags.maxSources >= 0, "-limitOverUtilizedNum must not be negative");
    require(flags.hotBlockMillis >= 0, "-hotBlockTimeInterval must not be negative");
    require(!(flags.dryRun && flags.asService), "-dryRun and -asService cannot be given together");
    members = new NodeFilter(flags.include, flags.exclude, "-include and -exclude");
    sources = new NodeFilter(flags.source, flags.excludeSource, "-source and -excludeSource");
    targets = new NodeFilter(flags.target, flags.excludeTarget, "-target and -excludeTarget");
    blockPools =
        ImmutableSet.copyOf(
            Splitter.on(',').trimResults().omitEmptyStrings().split(flags.blockPools));
    maxBytes =
        flags.maxBytes == null
            ? Long.MAX_VALUE
            : flag(flags.maxBytes, text -> Quantities.positiveSize("-maxBytes", text));
    maxDuration =
        flags.maxDuration == null
            ? Quantities.FOR_EVER
            : flag(flags.maxDuration, text -> Quantities.positiveTime("-maxDuration", text));
    hotBlockMillis = flags.hotBlockMillis > 0 ? flags.hotBlockMillis : limits.hotBlockMillis;
    require(
        flags.alpha == null || flags.objective != BalancerFlags.Objective.HEAT,
        "-objective heat takes -threshold, not -alpha");
    pace = new PaceChoice(flags);
    heatTolerance =
        (flags.threshold == null ? BalanceGoal.DEFAULT_THRESHOLD_PERCENT : flags.threshold) / 100;
    boolean ignoresDisks = flags.objective == BalancerFlags.Objective.UTILIZATION;
    trueDisks = loadDisks(conf, ignoresDisks);
    disks = ignoresDisks ? DiskTable.EMPTY : trueDisks;
  }

  boolean isForHeat() {
    return flags.objective == BalancerFlags.Objective.HEAT;
  }

  boolean covers(String blockPool) {
    return blockPools.isEmpty() || blockPools.contains(blockPool);
  }

  private static DiskTable loadDisks(Configuration conf, boolean mayBeBroken)
      throws DisksFileException {
    try {
      return new DisksLocation(
              Settings.DISKS_FILE.get(conf), conf.getClassLoader(), Settings.RELIABILITY.get(conf))
          .load();
    } catch (DisksFileException e) {
      if (mayBeBroken) {
        return DiskTable.EMPTY;
      }
      throw e;
    }
  }

  private static <T> T flag(String text, Function<String, T> reader) {
    try {
      return reader.apply(text);
    } catch (InvalidSettingException e) {
      throw new BadFlagException(String.valueOf(e.getMessage()));
    }
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new BadFlagException(rule);
    }
  }
}
