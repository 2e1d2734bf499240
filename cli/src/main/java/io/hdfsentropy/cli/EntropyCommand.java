package io.hdfsentropy.cli;

import io.hdfsentropy.cli.common.Environment;
import io.hdfsentropy.cli.common.Subcommand;
import io.hdfsentropy.cli.disks.DisksCommand;
import io.hdfsentropy.cli.doctor.DoctorCommand;
import io.hdfsentropy.cli.monitor.HotCommand;
import io.hdfsentropy.cli.monitor.PlacementCommand;
import io.hdfsentropy.cli.monitor.RecoveryCommand;
import io.hdfsentropy.cli.monitor.StatusCommand;
import io.hdfsentropy.cli.monitor.SteeringCommand;
import io.hdfsentropy.cli.plan.PlanCommand;
import io.hdfsentropy.cli.router.RouterCommand;
import io.hdfsentropy.core.text.UserText;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** Finds the command, runs it, and turns whatever goes wrong into a line and an exit code. */
@Command(
    name = "hdfs entropy",
    description = "See what hdfs-entropy would gain, describe the disks, and watch it work.",
    footer = {"", "Example:", "  hdfs entropy plan --report report.txt --disks disks.csv"},
    subcommands = {
      PlanCommand.class,
      DisksCommand.class,
      StatusCommand.class,
      HotCommand.class,
      PlacementCommand.class,
      SteeringCommand.class,
      RecoveryCommand.class,
      DoctorCommand.class,
      RouterCommand.class
    })
final class EntropyCommand implements Subcommand.Root {
  static final int MISUSE = 2;
  private static final Pattern ONE_DASH_FLAG = Pattern.compile("-[a-z][a-z-]+(=.*)?");

  private final Environment environment;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this text.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the release.")
  boolean version;

  private EntropyCommand(Environment environment) {
    this.environment = environment;
  }

  @Override
  public Environment environment() {
    return environment;
  }

  static int run(Environment environment, String... args) {
    CommandLine command =
        new CommandLine(new EntropyCommand(environment))
            .setExpandAtFiles(false)
            .setParameterExceptionHandler((mistake, unused) -> explain(mistake))
            .setExecutionExceptionHandler(
                (failure, subcommand, unused) -> explain(failure, subcommand));
    command.getCommandSpec().version("hdfs-entropy " + release());
    int exitCode = command.execute(withTwoDashes(args));
    // A full disk or a closed pipe must not pass for a whole result.
    if ((command.getOut().checkError() || System.out.checkError()) && exitCode == Subcommand.OK) {
      command.getErr().println("hdfs entropy: could not write the result");
      exitCode = Subcommand.FAILED;
    }
    command.getErr().flush();
    return exitCode;
  }

  /** Reads the release from the jar's manifest, which classes run from a folder do not have. */
  private static String release() {
    String release = EntropyCommand.class.getPackage().getImplementationVersion();
    return release == null ? "(unknown release)" : release;
  }

  private static String[] withTwoDashes(String[] args) {
    String[] spelt = args.clone();
    for (int i = 0; i < args.length && !args[i].equals("--"); i++) {
      spelt[i] = ONE_DASH_FLAG.matcher(args[i]).matches() ? "-" + args[i] : args[i];
    }
    return spelt;
  }

  private static int explain(ParameterException mistake) {
    CommandLine subcommand = mistake.getCommandLine();
    String name = subcommand.getCommandSpec().qualifiedName();
    subcommand.getErr().println(name + ": " + UserText.causeOf(mistake));
    // The exception may not name the unknown argument, since a missing one is reported first.
    subcommand.getUnmatchedArguments().stream()
        .findFirst()
        .flatMap(argument -> Suggestions.forUnknown(argument, subcommand.getCommandSpec()))
        .ifPresent(subcommand.getErr()::println);
    if (subcommand.getSubcommands().isEmpty()) {
      subcommand.getErr().println("See " + name + " --help");
    } else {
      subcommand.usage(subcommand.getErr());
    }
    return MISUSE;
  }

  private static int explain(Exception failure, CommandLine subcommand) {
    subcommand
        .getErr()
        .println(subcommand.getCommandSpec().qualifiedName() + ": " + UserText.causeOf(failure));
    return Subcommand.FAILED;
  }
}
