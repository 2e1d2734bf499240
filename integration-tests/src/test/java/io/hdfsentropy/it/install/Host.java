package io.hdfsentropy.it.install;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A folder that plays one machine: a Hadoop of its own, its daemons, and an operator's shell. */
final class Host implements Closeable {
  private static final String SMALL_JVM =
      "-Xmx256m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Djava.net.preferIPv4Stack=true"
          + " --add-opens java.base/java.lang=ALL-UNNAMED";

  private final Path home;
  private final Shell shell;

  Host(Path folder) throws IOException {
    home = folder.resolve("hadoop");
    HadoopHome.layOut(home);
    shell =
        new Shell(
            Files.createDirectories(folder.resolve("operator")),
            Map.of(
                "HADOOP_HOME", home.toString(),
                "HADOOP_CONF_DIR", conf("").toString(),
                "HADOOP_OPTS", SMALL_JVM,
                "OWNER_PID", String.valueOf(ProcessHandle.current().pid()),
                "PATH", home.resolve("bin") + File.pathSeparator + System.getenv("PATH")));
  }

  String run(String commands) throws IOException {
    return shell.run(commands);
  }

  /** A file in the shell's working directory. */
  Path file(String name) {
    return shell.directory().resolve(name);
  }

  Path conf(String name) {
    return home.resolve("etc/hadoop").resolve(name);
  }

  Path installedJar() {
    return home.resolve("share/hadoop/hdfs/lib/hdfs-entropy.jar");
  }

  void writeSettings(String name, Map<String, ?> settings) throws IOException {
    Files.writeString(
        conf(name),
        settings.entrySet().stream()
            .map(
                setting ->
                    "  <property>\n    <name>%s</name>\n    <value>%s</value>\n  </property>\n"
                        .formatted(setting.getKey(), setting.getValue()))
            .collect(joining("", "<configuration>\n", "</configuration>\n")));
  }

  /** Puts the text first, so that the operator's other values win. */
  void addToHdfsSite(String text) throws IOException {
    replaceInHdfsSite("<configuration>\n", "<configuration>\n" + text);
  }

  void removeFromHdfsSite(String text) throws IOException {
    replaceInHdfsSite(text, "");
  }

  void replaceInHdfsSite(String text, String replacement) throws IOException {
    String settings = Files.readString(conf("hdfs-site.xml"));
    assertThat(settings).contains(text);
    Files.writeString(conf("hdfs-site.xml"), settings.replace(text, replacement));
  }

  /** Every file of Hadoop's jars and settings. */
  List<Path> installedFiles() throws IOException {
    try (Stream<Path> files = Files.walk(home)) {
      return files
          .filter(file -> file.startsWith(conf("")) || file.startsWith(home.resolve("share")))
          .toList();
    }
  }

  /** What the daemon has logged since it last started. */
  String log(String daemon) throws IOException {
    return Files.readString(home.resolve("logs").resolve(daemon + ".log"));
  }

  List<String> daemons() throws IOException {
    try (Stream<Path> pidFiles = Files.list(home.resolve("pids"))) {
      return pidFiles.map(file -> file.getFileName().toString()).toList();
    }
  }

  @Override
  public void close() throws IOException {
    for (String daemon : daemons()) {
      run("hdfs --daemon stop " + daemon);
    }
  }
}
