package io.hdfsentropy.balancer.options;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.support.disks.DisksFileException;
import io.hdfsentropy.support.disks.DisksLocation;
import io.hdfsentropy.support.settings.InvalidSettingException;
import io.hdfsentropy.support.settings.Settings;
import io.hdfsentropy.support.settings.Units;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;

/** What the operator has asked for: flags, settings and the disks file, all checked. */
public final class BalancerOptions {
  public final BalancerFlags flags;
  public final Configuration conf;
  public final BalancerLimits limits;
  public final BalanceGoal goal;
  public final NodeFilter members;
  public final NodeFilter sources;
  public final NodeFilter targets;
  public final ImmutableSet<String> blockPools;
  public final long maxBytes;
  public final Duration maxDuration;
  public final PaceOptions pace;

  /** How far above the mean a node's request load may be, as a fraction. */
  public final double heatTolerance;

  public final RateSnapshot rates;
  public final boolean drainsFailingDisks;
  public final ImmutableList<String> keptPaths;

  public BalancerOptions(BalancerFlags flags, Configuration conf) throws DisksFileException {
    this.flags = flags;
    this.conf = conf;
    limits = new BalancerLimits(conf, flags);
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
            : flag(flags.maxBytes, text -> Units.positiveSize("-maxBytes", text));
    maxDuration =
        flags.maxDuration == null
            ? Units.FOR_EVER
            : flag(flags.maxDuration, text -> Units.positiveTime("-maxDuration", text));
    require(
        flags.alpha == null || flags.objective != BalancerFlags.Objective.HEAT,
        "-objective heat takes -threshold, not -alpha");
    pace = new PaceOptions(flags);
    drainsFailingDisks = Settings.DRAIN_FAILING_DISKS.get(conf);
    keptPaths = Settings.KEPT_PATHS.get(conf);
    heatTolerance =
        (flags.threshold == null ? BalanceGoal.DEFAULT_THRESHOLD_PERCENT : flags.threshold) / 100;
    rates = RateSnapshot.EMPTY.next(loadDisks(conf, /* mayBeBroken= */ ignoresRates()));
  }

  /** Whether the targets even out utilisation. Request load follows the rates even then. */
  public boolean ignoresRates() {
    return flags.objective == BalancerFlags.Objective.UTILIZATION;
  }

  /** Returns the disks file that sets the nodes' target bytes; empty if rates are ignored. */
  public RateTable disksFile() {
    return ignoresRates() ? RateTable.EMPTY : rates.disksFile;
  }

  public boolean isForHeat() {
    return flags.objective == BalancerFlags.Objective.HEAT;
  }

  /** Moving hot replicas makes no room, and a list of some nodes makes none on the others. */
  public boolean makesRoom() {
    return !isForHeat() && flags.include == null && flags.source == null;
  }

  public boolean covers(String blockPool) {
    return blockPools.isEmpty() || blockPools.contains(blockPool);
  }

  private static RateTable loadDisks(Configuration conf, boolean mayBeBroken)
      throws DisksFileException {
    try {
      return new DisksLocation(
              Settings.DISKS_FILE.get(conf), conf.getClassLoader(), Settings.RELIABILITY.get(conf))
          .load();
    } catch (DisksFileException e) {
      if (mayBeBroken) {
        return RateTable.EMPTY;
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
