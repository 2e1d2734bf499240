package io.hdfsentropy.testbed;

import static com.google.common.base.Preconditions.checkState;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.apache.hadoop.conf.Configuration;

/** A command in a JVM of its own, which can be sent signals. */
public final class ToolProcess implements AutoCloseable {
  private final Process process;
  private final Path out;
  private final Path err;

  public ToolProcess(Configuration conf, Path confDirectory, String mainClass, String... args)
      throws IOException {
    this(conf, confDirectory, List.of(), mainClass, args);
  }

  /** The process has these jars besides this one's class path. */
  public ToolProcess(
      Configuration conf, Path confDirectory, List<Path> jars, String mainClass, String... args)
      throws IOException {
    StringJoiner classPath =
        new StringJoiner(File.pathSeparator)
            .add(confDirectory.toString())
            .add(System.getProperty("java.class.path"));
    jars.forEach(jar -> classPath.add(jar.toString()));
    Path settings = Files.createTempFile(confDirectory, "settings", ".xml");
    try (OutputStream xml = Files.newOutputStream(settings)) {
      conf.writeXml(xml);
    }
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath.toString()));
    Optional.ofNullable(System.getProperty("java.security.krb5.conf"))
        .ifPresent(file -> command.add("-Djava.security.krb5.conf=" + file));
    command.addAll(List.of(mainClass, "-conf", settings.toString()));
    command.addAll(List.of(args));
    out = Files.createTempFile(confDirectory, "out", ".txt");
    err = Files.createTempFile(confDirectory, "err", ".txt");
    process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  public boolean hasEnded() {
    return !process.isAlive();
  }

  /** What it has printed so far. */
  public String out() throws IOException {
    return Files.readString(out);
  }

  /** Sends a signal such as "INT", "TERM" or "KILL". */
  public void signal(String name) throws IOException, InterruptedException {
    int status =
        new ProcessBuilder("sh", "-c", "kill -s \"$0\" \"$1\"", name, String.valueOf(process.pid()))
            .start()
            .waitFor();
    checkState(status == 0, "Could not send %s", name);
  }

  /** Sends SIGTERM, unless it has ended. */
  public void terminate() {
    process.destroy();
  }

  public ToolRun awaitEnd() throws IOException, InterruptedException {
    checkState(
        process.waitFor(TestCluster.PATIENCE.toSeconds(), SECONDS), "The process has not ended");
    ToolRun run = new ToolRun(process.exitValue(), Files.readString(out), Files.readString(err));
    System.err.print(run.out() + run.err());
    return run;
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
