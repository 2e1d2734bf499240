package io.hdfsentropy.balancer;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Ascii;
import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableSet;
import io.hdfsentropy.balancer.execute.Run;
import io.hdfsentropy.balancer.namenode.KerberosLogin;
import io.hdfsentropy.balancer.namenode.RatesCheck;
import io.hdfsentropy.balancer.options.BadFlagException;
import io.hdfsentropy.balancer.options.BalancerFlags;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.balancer.pacing.Pacing;
import io.hdfsentropy.balancer.report.Console;
import io.hdfsentropy.balancer.report.ProgressTable;
import io.hdfsentropy.core.moves.MoveStats;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.disks.DisksFileException;
import io.hdfsentropy.support.runtime.StopSignal;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.util.Arrays;
import java.util.Locale;
import org.apache.hadoop.conf.Configured;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.balancer.EntropyBalancerBridge;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.util.Tool;
import org.apache.hadoop.util.ToolRunner;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The replacement for {@code hdfs balancer}: it moves replicas until every DataNode needs the same
 * time to read what it holds. The exit codes are those of Hadoop's {@link ExitStatus}.
 */
public final class EntropyBalancer extends Configured implements Tool {
  private static final Logger LOG = LoggerFactory.getLogger(EntropyBalancer.class);

  /** Stock exits with this for a bad flag, although its ExitStatus has ILLEGAL_ARGUMENTS. */
  private static final int BAD_FLAG = -1;

  private static final ImmutableSet<String> FLAGS_THAT_MOVE_NOTHING =
      ImmutableSet.of("-dryrun", "-h", "-help");

  public static void main(String[] args) throws Exception {
    System.exit(ToolRunner.run(new HdfsConfiguration(), new EntropyBalancer(), args));
  }

  @Override
  public int run(String[] args) {
    try {
      if (isLeftToStock(args)) {
        return runStock(args);
      }
      try (StopSignal stop = new StopSignal()) {
        return execute(BalancerFlags.parse(args), stop).getExitCode();
      }
    } catch (BadFlagException e) {
      return fail(BAD_FLAG, e);
    } catch (IllegalArgumentException | DisksFileException | RatesCheck.OtherRatesException e) {
      return fail(ExitStatus.ILLEGAL_ARGUMENTS.getExitCode(), e);
    } catch (InterruptedException | InterruptedIOException e) {
      return fail(
          (e instanceof SocketTimeoutException ? ExitStatus.IO_EXCEPTION : ExitStatus.INTERRUPTED)
              .getExitCode(),
          e);
    } catch (IOException e) {
      // A held lock ends here too: stock keeps ALREADY_RUNNING for a second service in one JVM.
      return fail(ExitStatus.IO_EXCEPTION.getExitCode(), e);
    }
  }

  @SuppressWarnings("SystemConsoleNull") // Java 8 has no Console.isTerminal.
  private ExitStatus execute(BalancerFlags flags, StopSignal stop)
      throws IOException, InterruptedException {
    if (flags.help) {
      System.out.print(flags.usage());
      return ExitStatus.SUCCESS;
    }
    BalancerOptions options = new BalancerOptions(flags, getConf());
    Console console = new Console(System.out, System.console() != null);
    if (!options.disksFile().ignoredColumns().isEmpty()) {
      console.line(
          "Ignored columns of the disks file: "
              + quote(String.join(", ", options.disksFile().ignoredColumns())));
    }
    if (isOnlyObserved()) {
      console.line(
          "Without -dryRun, Hadoop's own balancer would run in place of this plan, as "
              + Settings.OBSERVE_ONLY.name()
              + " says.");
    }
    KerberosLogin.logIn(options.conf);
    Stopwatch took = Stopwatch.createStarted();
    Pacing pacing = new Pacing(options, console);
    ExitStatus status =
        flags.asService
            ? new BalancerService(options, stop, console, pacing).run()
            : new Run(options, stop, console, pacing, new MoveStats.Totals()).run();
    if (!flags.dryRun) {
      console.line(
          String.format(
              Locale.ROOT,
              "%-24s Balancing took %.1f seconds",
              ProgressTable.timeStamp(),
              took.elapsed().toMillis() / 1000.0));
    }
    return status;
  }

  /** The flags are not parsed here, since Hadoop's balancer is to judge them. */
  private boolean isLeftToStock(String[] args) {
    return Arrays.stream(args)
            .noneMatch(
                arg ->
                    FLAGS_THAT_MOVE_NOTHING.contains(
                        Ascii.toLowerCase(arg).replaceFirst("^--", "-")))
        && isOnlyObserved();
  }

  private boolean isOnlyObserved() {
    return Settings.OBSERVE_ONLY.get(getConf()).contains(Part.BALANCER);
  }

  private int runStock(String[] args) {
    System.err.println(
        "hdfs balancer: running Hadoop's own balancer, as "
            + Settings.OBSERVE_ONLY.name()
            + " says. It empties no drained disk.");
    try {
      return EntropyBalancerBridge.runStock(getConf(), args);
    } catch (IllegalArgumentException e) {
      return fail(BAD_FLAG, e);
    }
  }

  private static int fail(int exitCode, Exception cause) {
    LOG.debug("The balancer failed", cause);
    System.err.println("hdfs balancer: " + UserText.causeOf(cause));
    return exitCode;
  }
}
