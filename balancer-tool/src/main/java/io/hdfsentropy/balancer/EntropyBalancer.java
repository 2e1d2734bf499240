package io.hdfsentropy.balancer;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Splitter;
import io.hdfsentropy.cluster.DisksLocation;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.disks.DisksFileException;
import io.hdfsentropy.settings.Settings;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.conf.Configured;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;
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

  public static void main(String[] args) throws Exception {
    System.exit(ToolRunner.run(new HdfsConfiguration(), new EntropyBalancer(), args));
  }

  @Override
  public int run(String[] args) {
    try {
      return balance(BalancerFlags.parse(args)).getExitCode();
    } catch (IllegalArgumentException | DisksFileException e) {
      return fail(ExitStatus.ILLEGAL_ARGUMENTS, e);
    } catch (Nameservices.AlreadyRunningException e) {
      return fail(ExitStatus.ALREADY_RUNNING, e);
    } catch (IOException e) {
      return fail(ExitStatus.IO_EXCEPTION, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return fail(ExitStatus.INTERRUPTED, e);
    }
  }

  private ExitStatus balance(BalancerFlags flags) throws IOException, InterruptedException {
    if (flags.wantsHelp()) {
      System.out.print(flags.usage());
      return ExitStatus.SUCCESS;
    }
    Configuration conf = getConf();
    BalanceGoal goal = flags.goal(conf);
    BalancerLimits limits = new BalancerLimits(conf);
    DiskTable disks =
        new DisksLocation(Settings.DISKS_FILE.get(conf), conf.getClassLoader()).load();
    if (!disks.ignoredColumns().isEmpty()) {
      System.err.println(
          "Ignored columns of the disks file: " + quote(String.join(", ", disks.ignoredColumns())));
    }
    ExitStatus firstFailure = ExitStatus.SUCCESS;
    try (Nameservices nameservices = Nameservices.connect(conf)) {
      for (NameNodeConnector connector : nameservices.connectors()) {
        ExitStatus status = new BalanceRun(connector, limits, goal, disks).run();
        firstFailure = firstFailure == ExitStatus.SUCCESS ? status : firstFailure;
      }
    }
    return firstFailure;
  }

  private static int fail(ExitStatus status, Exception cause) {
    LOG.debug("The balancer failed", cause);
    // An exception from the NameNode carries its stack trace in the message.
    String message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    System.err.println("hdfs balancer: " + Splitter.on('\n').split(message).iterator().next());
    return status.getExitCode();
  }
}
