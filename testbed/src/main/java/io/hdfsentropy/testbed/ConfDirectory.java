package io.hdfsentropy.testbed;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.Closeable;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;

/** A cluster's scratch folder. Like $HADOOP_CONF_DIR, it is on the class path. */
final class ConfDirectory implements Closeable {
  private final Path path;
  private final URLClassLoader classLoader;

  private ConfDirectory(Path path) throws IOException {
    this.path = path;
    this.classLoader =
        new URLClassLoader(new URL[] {path.toUri().toURL()}, ConfDirectory.class.getClassLoader());
  }

  static ConfDirectory create() throws IOException {
    return new ConfDirectory(Files.createTempDirectory("hdfs-entropy-"));
  }

  Path path() {
    return path;
  }

  ClassLoader classLoader() {
    return classLoader;
  }

  /** Writes a disks file that tells the truth about the nodes. */
  void describe(List<TestNode> nodes) throws IOException {
    StringBuilder text = new StringBuilder("host,rate_mb_per_s,power_on_hours\n");
    for (TestNode node : nodes) {
      text.append(
          String.format(
              Locale.ROOT,
              "%s,%f,%.0f\n",
              node.host(),
              node.hardware().bytesPerSecond() / 1e6,
              node.hardware().powerOnHours()));
    }
    writeDisksFile(text.toString());
  }

  void writeDisksFile(String text) throws IOException {
    Files.move(
        Files.writeString(path.resolve("draft.csv"), text),
        path.resolve("hdfs-entropy-disks.csv"),
        StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    classLoader.close();
    MoreFiles.deleteRecursively(path, RecursiveDeleteOption.ALLOW_INSECURE);
  }
}
