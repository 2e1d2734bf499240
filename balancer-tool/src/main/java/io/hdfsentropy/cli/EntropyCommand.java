package io.hdfsentropy.cli;

import io.hdfsentropy.core.text.UserText;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** Finds the verb, runs it, and turns whatever goes wrong into a line and an exit code. */
@Command(
    name = "hdfs entropy",
    description = "See what hdfs-entropy would gain, describe the disks, and watch it work.",
    footer = {"", "Example:", "  hdfs entropy plan --report report.txt --disks disks.csv"},
    subcommands = {
      PlanVerb.class,
      DisksCommand.class,
      StatusVerb.class,
      HotVerb.class,
      RecoveryVerb.class,
      DoctorVerb.class,
      RouterCommand.class
    })
final class EntropyCommand {
  static final int MISUSE = 2;
  private static final Pattern ONE_DASH_FLAG = Pattern.compile("-[a-z][a-z-]+(=.*)?");

  final Environment environment;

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

  static int run(Environment environment, String... args) {
    CommandLine command =
        new CommandLine(new EntropyCommand(environment))
            .setExpandAtFiles(false)
            .setParameterExceptionHandler((mistake, unused) -> explain(mistake))
            .setExecutionExceptionHandler((failure, verb, unused) -> explain(failure, verb));
    command.getCommandSpec().version("hdfs-entropy " + release());
    int exitCode = command.execute(withTwoDashes(args));
    // A full disk or a closed pipe must not pass for a whole result.
    if ((command.getOut().checkError() || System.out.checkError()) && exitCode == Verb.OK) {
      command.getErr().println("hdfs entropy: could not write the result");
      exitCode = Verb.FAILED;
    }
    command.getErr().flush();
    return exitCode;
  }

  /** From the jar's manifest, which classes that run from a folder do not have. */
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
    CommandLine verb = mistake.getCommandLine();
    String name = verb.getCommandSpec().qualifiedName();
    verb.getErr().println(name + ": " + UserText.causeOf(mistake));
    // Not the exception's own: a missing argument is reported before an unknown one.
    verb.getUnmatchedArguments().stream()
        .findFirst()
        .flatMap(argument -> Suggestions.forUnknown(argument, verb.getCommandSpec()))
        .ifPresent(verb.getErr()::println);
    if (verb.getSubcommands().isEmpty()) {
      verb.getErr().println("See " + name + " --help");
    } else {
      verb.usage(verb.getErr());
    }
    return MISUSE;
  }

  private static int explain(Exception failure, CommandLine verb) {
    verb.getErr().println(verb.getCommandSpec().qualifiedName() + ": " + UserText.causeOf(failure));
    return Verb.FAILED;
  }
}
