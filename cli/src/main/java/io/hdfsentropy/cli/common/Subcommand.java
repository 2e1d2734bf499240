package io.hdfsentropy.cli.common;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A subcommand returns its exit code, or throws an IOException that is printed as one line. */
public abstract class Subcommand implements Callable<Integer> {
  public static final int OK = 0;
  public static final int FAILED = 1;

  /** The command at the top, which all others lie under. */
  public interface Root {
    Environment environment();
  }

  @Spec
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  private CommandSpec spec;

  @Override
  public abstract Integer call() throws IOException, InterruptedException;

  /** Returns standard output, which is for results. */
  protected final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** Returns standard error, which is for messages. */
  protected final PrintWriter err() {
    return spec.commandLine().getErr();
  }

  protected final Environment environment() {
    return ((Root) spec.root().userObject()).environment();
  }

  /** Returns the exception to throw for a mistake in the arguments; the exit code is then 2. */
  protected final ParameterException misuse(String problem) {
    return new ParameterException(spec.commandLine(), problem);
  }

  protected static LocalDate today() {
    return LocalDate.now(ZoneOffset.UTC);
  }
}
