package io.hdfsentropy.balancer;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.core.disks.DisksFileException;
import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.util.Locale;
import org.apache.hadoop.conf.Configured;
import org.apache.hadoop.hdfs.HdfsConfiguration;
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

  /** What the stock balancer exits with, although its ExitStatus has ILLEGAL_ARGUMENTS. */
  private static final int BAD_FLAG = -1;

  public static void main(String[] args) throws Exception {
    System.exit(ToolRunner.run(new HdfsConfiguration(), new EntropyBalancer(), args));
  }

  @Override
  public int run(String[] args) {
    try (StopSignal stop = new StopSignal()) {
      return execute(BalancerFlags.parse(args), stop).getExitCode();
    } catch (BadFlagException e) {
      return fail(BAD_FLAG, e);
    } catch (IllegalArgumentException | DisksFileException e) {
      return fail(ExitStatus.ILLEGAL_ARGUMENTS.getExitCode(), e);
    } catch (InterruptedException | InterruptedIOException e) {
      return fail(
          (e instanceof SocketTimeoutException ? ExitStatus.IO_EXCEPTION : ExitStatus.INTERRUPTED)
              .getExitCode(),
          e);
    } catch (IOException e) {
      // Includes a held lock: stock keeps ALREADY_RUNNING for a second service in one JVM.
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
    BalanceJob job = new BalanceJob(flags, getConf());
    Console console = new Console(System.out, System.console() != null);
    if (!job.disks.ignoredColumns().isEmpty()) {
      console.line(
          "Ignored columns of the disks file: "
              + quote(String.join(", ", job.disks.ignoredColumns())));
    }
    KerberosLogin.logIn(job.conf);
    Stopwatch took = Stopwatch.createStarted();
    Session session = new Session(job, stop, console);
    ExitStatus status =
        flags.asService
            ? new BalancerService(job, session).run()
            : new ClusterRound(job, session).run();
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

  private static int fail(int exitCode, Exception cause) {
    LOG.debug("The balancer failed", cause);
    System.err.println("hdfs balancer: " + UserText.causeOf(cause));
    return exitCode;
  }
}
