package io.hdfsentropy.testbed.kernel;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Lists;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;

/** A NameNode or a DataNode in a JVM of its own, which ends with this one however that ends. */
public final class Daemon implements Closeable {
  private final Process process;

  /** The folder gets the daemon's settings. Its log goes to the reader, and to standard error. */
  Daemon(
      Class<?> mainClass,
      Configuration settings,
      Path folder,
      Consumer<String> logReader,
      String... args)
      throws IOException {
    Files.createDirectories(folder);
    try (OutputStream xml = Files.newOutputStream(folder.resolve("hdfs-site.xml"))) {
      settings.writeXml(xml);
    }
    List<String> command =
        Lists.newArrayList(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            // Seven JVMs share two cores, which the optimising compiler would take for minutes.
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Xmx512m",
            "-Djava.io.tmpdir=" + folder,
            "-Dhadoop.log.dir=" + folder,
            "-cp",
            folder + File.pathSeparator + System.getProperty("java.class.path"),
            Daemon.class.getName(),
            mainClass.getName());
    command.addAll(List.of(args));
    process = new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    Thread pump = new Thread(() -> pumpLog(logReader), "log of " + folder.getFileName());
    pump.setDaemon(true);
    pump.start();
  }

  public static void main(String[] args) throws Exception {
    Thread watcher = new Thread(Daemon::haltWhenInputEnds, "parent watcher");
    watcher.setDaemon(true);
    watcher.start();
    String[] own = Arrays.copyOfRange(args, 1, args.length);
    if (args[0].equals(NameNode.class.getName())) {
      NameNode.main(own);
    } else {
      DataNode.main(own);
    }
  }

  void awaitSuccess() {
    checkState(process.onExit().join().exitValue() == 0, "The process failed");
  }

  Duration cpuTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private void pumpLog(Consumer<String> reader) {
    try {
      process.errorReader().lines().forEach(reader.andThen(System.err::println));
    } catch (UncheckedIOException e) {
      // The process has been killed.
    }
  }

  private static void haltWhenInputEnds() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      // A broken pipe means the same as its end.
    }
    Runtime.getRuntime().halt(0);
  }
}
