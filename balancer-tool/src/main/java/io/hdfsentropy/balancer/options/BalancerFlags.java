package io.hdfsentropy.balancer.options;

import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import io.hdfsentropy.core.text.UserText;
import java.util.Arrays;
import java.util.Stack;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The command line of {@code hdfs balancer} as typed. {@link BalancerOptions} checks it. */
@Command(
    name = "hdfs balancer",
    separator = " ",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Moves replicas until every DataNode needs the same time to read what it holds.",
    footer = {
      "",
      "-alpha or -threshold alone is the only test; with both or neither, both hold.",
      "HOSTS is a comma-separated list, or -f FILE.",
      "Hadoop's generic options (-D, -fs, -conf) go first."
    })
public final class BalancerFlags {
  /** What is evened out. */
  public enum Objective {
    ENTROPY,
    UTILIZATION,
    HEAT
  }

  /** Whose bytes are counted. */
  public enum Policy {
    DATANODE,
    BLOCKPOOL
  }

  @Option(
      names = "-alpha",
      paramLabel = "RATIO",
      description = "Balanced when H/Hmax is at least this (default: 0.999).")
  @Nullable String alpha;

  @Option(
      names = "-threshold",
      paramLabel = "PERCENT",
      description = "Balanced when every node is this near its target bytes (default: 10).")
  @Nullable Double threshold;

  @Option(
      names = "-objective",
      paramLabel = "WHAT",
      description = "entropy (default), utilization, or heat to even out the requests.")
  public Objective objective = Objective.ENTROPY;

  @Option(
      names = "-pace",
      paramLabel = "HOW",
      description = "auto (default), aimd, learned, or bytes a second for each node, such as 50m.")
  String pace = "auto";

  @Option(
      names = "-maxSlowdown",
      paramLabel = "PERCENT",
      description = "Let reads take no more than this much longer.")
  @Nullable String maxSlowdown;

  @Option(
      names = "-policy",
      paramLabel = "WHOSE",
      description = "datanode (default), or blockpool to balance each pool's own bytes.")
  public Policy policy = Policy.DATANODE;

  @Option(names = "-dryRun", description = "Print the plan; move nothing and take no lock.")
  public boolean dryRun;

  @Option(
      names = "-maxBytes",
      paramLabel = "SIZE",
      description = "Move no more than this, such as 500g.")
  @Nullable String maxBytes;

  @Option(
      names = "-maxDuration",
      paramLabel = "TIME",
      description = "Start no move after this long, such as 6h.")
  @Nullable String maxDuration;

  @Option(
      names = "-include",
      paramLabel = "HOSTS",
      parameterConsumer = Hosts.class,
      description = "Balance only these nodes.")
  @Nullable HostList include;

  @Option(
      names = "-exclude",
      paramLabel = "HOSTS",
      parameterConsumer = Hosts.class,
      description = "Leave these nodes alone.")
  @Nullable HostList exclude;

  @Option(
      names = "-source",
      paramLabel = "HOSTS",
      parameterConsumer = Hosts.class,
      description = "Take replicas only from these nodes.")
  @Nullable HostList source;

  @Option(
      names = "-excludeSource",
      paramLabel = "HOSTS",
      parameterConsumer = Hosts.class,
      description = "Take no replica from these nodes.")
  @Nullable HostList excludeSource;

  @Option(
      names = "-target",
      paramLabel = "HOSTS",
      parameterConsumer = Hosts.class,
      description = "Give replicas only to these nodes.")
  @Nullable HostList target;

  @Option(
      names = "-excludeTarget",
      paramLabel = "HOSTS",
      parameterConsumer = Hosts.class,
      description = "Give no replica to these nodes.")
  @Nullable HostList excludeTarget;

  @Option(
      names = "-blockpools",
      paramLabel = "IDS",
      description = "Balance only these block pools, separated by commas.")
  String blockPools = "";

  @Option(
      names = "-idleiterations",
      paramLabel = "COUNT",
      description = "Give up after this many tries that moved nothing (default: 5; -1: never).")
  public int idleIterations = NameNodeConnector.DEFAULT_MAX_IDLE_ITERATIONS;

  @Option(names = "-runDuringUpgrade", description = "Run even though an upgrade is not finalized.")
  public boolean runDuringUpgrade;

  @Option(
      names = "-asService",
      description = "Test the balance every dfs.balancer.service.interval, and run when it fails.")
  public boolean asService;

  @Option(
      names = "-sortTopNodes",
      description = "Relieve the fullest nodes first, as is always done.")
  boolean sortTopNodes;

  @Option(
      names = "-limitOverUtilizedNum",
      paramLabel = "COUNT",
      description = "Relieve only this many nodes per iteration.")
  int maxSources = Integer.MAX_VALUE;

  @Option(
      names = "-hotBlockTimeInterval",
      paramLabel = "MILLIS",
      description = "Prefer blocks of files that were not used within this time.")
  long hotBlockMillis;

  @Option(
      names = {"-h", "-help"},
      usageHelp = true,
      description = "Print this help.")
  public boolean help;

  /** Takes either a list, or -f and a file. */
  static final class Hosts implements CommandLine.IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // The stack is picocli's.
    public void consumeParameters(Stack<String> args, ArgSpec option, CommandSpec command) {
      String flag = ((OptionSpec) option).longestName();
      boolean fromFile = !args.isEmpty() && Ascii.equalsIgnoreCase(args.peek(), "-f");
      if (fromFile) {
        args.pop();
      }
      if (args.isEmpty() || args.peek().startsWith("-")) {
        throw new BadFlagException(flag + " needs a comma-separated list of hosts, or -f FILE");
      }
      option.setValue(fromFile ? HostList.read(flag, args.pop()) : HostList.of(flag, args.pop()));
    }
  }

  public static BalancerFlags parse(String... args) {
    BalancerFlags flags = new BalancerFlags();
    try {
      flags
          .commandLine()
          .parseArgs(
              Arrays.stream(args)
                  .map(arg -> arg.startsWith("--") ? arg.substring(1) : arg)
                  .toArray(String[]::new));
    } catch (CommandLine.ParameterException e) {
      Throwables.throwIfInstanceOf(Throwables.getRootCause(e), BadFlagException.class);
      throw new BadFlagException(
          UserText.oneLine(String.valueOf(e.getMessage())) + "; see hdfs balancer -help");
    }
    return flags;
  }

  public String usage() {
    return commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  /** As with the stock balancer, case does not matter, and a repeated flag's last value counts. */
  private CommandLine commandLine() {
    return new CommandLine(this)
        .setOptionsCaseInsensitive(true)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setPosixClusteredShortOptionsAllowed(false)
        .setExpandAtFiles(false)
        .setUsageHelpLongOptionsMaxWidth(28);
  }
}
