package io.hdfsentropy.balancer;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.settings.InvalidSettingException;
import io.hdfsentropy.settings.Settings;
import java.util.OptionalDouble;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command line of {@code hdfs balancer}. */
@Command(
    name = "hdfs balancer",
    separator = " ",
    sortOptions = false,
    description = "Moves replicas until every DataNode needs the same time to read what it holds.",
    footer =
        "%nA test given alone is the only one; with both or neither, both must hold.%nHadoop's"
            + " generic options (-D, -fs, -conf) go first.")
final class BalancerFlags {
  @Option(
      names = {"-alpha", "--alpha"},
      paramLabel = "RATIO",
      description = "Balanced when H/Hmax is at least this (default: 0.999).")
  private @Nullable String alpha;

  @Option(
      names = {"-threshold", "--threshold"},
      paramLabel = "PERCENT",
      description = "Balanced when every node is this near its target (default: 10).")
  private @Nullable String threshold;

  @Option(
      names = {"-h", "-help", "--help"},
      usageHelp = true,
      description = "Print this help.")
  private boolean help;

  static BalancerFlags parse(String[] args) {
    BalancerFlags flags = new BalancerFlags();
    try {
      flags.commandLine().parseArgs(args);
    } catch (CommandLine.ParameterException e) {
      throw new InvalidSettingException(
          quote(String.valueOf(e.getMessage())) + "; see hdfs balancer -help");
    }
    return flags;
  }

  boolean wantsHelp() {
    return help;
  }

  String usage() {
    return commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  BalanceGoal goal(Configuration conf) {
    return BalanceGoal.of(
        alpha == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(Settings.BALANCER_ALPHA.parse("-alpha", alpha)),
        threshold == null ? OptionalDouble.empty() : OptionalDouble.of(percent(threshold)),
        Settings.BALANCER_ALPHA.get(conf));
  }

  private static double percent(String text) {
    Double value = Doubles.tryParse(text);
    if (value == null || !(value >= 1 && value <= 100)) {
      throw new InvalidSettingException(
          "-threshold is " + quote(text) + " but must be from 1 to 100");
    }
    return value;
  }

  private CommandLine commandLine() {
    return new CommandLine(this)
        .setOptionsCaseInsensitive(true)
        .setPosixClusteredShortOptionsAllowed(false)
        .setExpandAtFiles(false);
  }
}
