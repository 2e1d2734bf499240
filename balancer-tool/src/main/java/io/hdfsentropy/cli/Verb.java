package io.hdfsentropy.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/**
 * A subcommand. It returns its exit code, or throws an IOException whose message names the cause,
 * which {@link EntropyCommand} prints as one line.
 */
abstract class Verb implements Callable<Integer> {
  static final int OK = 0;
  static final int FAILED = 1;

  @Spec
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  private CommandSpec spec;

  @Override
  public abstract Integer call() throws IOException, InterruptedException;

  /** For results. */
  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** For messages. */
  final PrintWriter err() {
    return spec.commandLine().getErr();
  }

  final Environment environment() {
    return ((EntropyCommand) spec.root().userObject()).environment;
  }

  /** To be thrown for a mistake in the arguments; the exit code is then 2. */
  final ParameterException misuse(String problem) {
    return new ParameterException(spec.commandLine(), problem);
  }

  static LocalDate today() {
    return LocalDate.now(ZoneOffset.UTC);
  }
}
