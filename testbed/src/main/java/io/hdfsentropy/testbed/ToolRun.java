package io.hdfsentropy.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.ReflectionUtils;
import org.apache.hadoop.util.Tool;
import org.apache.hadoop.util.ToolRunner;

/** What a command printed, and how it ended. */
public record ToolRun(int exitCode, String out, String err) {
  public static final String STOCK_BALANCER = "org.apache.hadoop.hdfs.server.balancer.Balancer$Cli";
  public static final String ENTROPY_BALANCER = "io.hdfsentropy.balancer.EntropyBalancer";

  public static final String ENTROPY_CLI = "io.hdfsentropy.cli.EntropyCli";

  /** A command that returns its exit code. */
  public interface Command<E extends Exception> {
    int run() throws E;
  }

  public static ToolRun of(Configuration conf, String toolClass, String... args) throws Exception {
    Tool tool = ReflectionUtils.newInstance(Class.forName(toolClass).asSubclass(Tool.class), conf);
    return capture(() -> ToolRunner.run(conf, tool, args));
  }

  /** Takes over the standard streams, so only one may run at a time. */
  public static synchronized <E extends Exception> ToolRun capture(Command<E> command) throws E {
    PrintStream realOut = System.out;
    PrintStream realErr = System.err;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    System.setOut(new PrintStream(out, true, UTF_8));
    System.setErr(new PrintStream(err, true, UTF_8));
    try {
      int exitCode = command.run();
      return new ToolRun(exitCode, out.toString(UTF_8), err.toString(UTF_8));
    } finally {
      System.setOut(realOut);
      System.setErr(realErr);
      // Beside Hadoop's log, for whoever has to find out what went wrong.
      realErr.print(out.toString(UTF_8) + err.toString(UTF_8));
    }
  }
}
