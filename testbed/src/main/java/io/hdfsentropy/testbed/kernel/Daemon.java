package io.hdfsentropy.testbed.kernel;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;

/** A NameNode or a DataNode in a JVM of its own, which ends with this one however that ends. */
public final class Daemon implements Closeable {
  private final Process process;

  /** The folder gets the daemon's settings and its log. */
  Daemon(Class<?> mainClass, Configuration settings, Path folder) throws IOException {
    Files.createDirectories(folder);
    try (OutputStream xml = Files.newOutputStream(folder.resolve("hdfs-site.xml"))) {
      settings.writeXml(xml);
    }
    process =
        new ProcessBuilder(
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
                mainClass.getName())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
  }

  public static void main(String[] args) throws Exception {
    Thread watcher = new Thread(Daemon::haltWhenInputEnds, "parent watcher");
    watcher.setDaemon(true);
    watcher.start();
    if (args[0].equals(NameNode.class.getName())) {
      NameNode.format(new HdfsConfiguration());
      NameNode.main(new String[0]);
    } else {
      DataNode.main(new String[0]);
    }
  }

  Duration cpuTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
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
