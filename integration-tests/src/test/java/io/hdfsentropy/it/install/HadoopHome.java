package io.hdfsentropy.it.install;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/** Lays out the Hadoop release on the test's class path as its own tarball would. */
final class HadoopHome {
  private HadoopHome() {}

  static void layOut(Path home) throws IOException {
    for (String folder : List.of("share/hadoop/hdfs/lib", "logs", "pids")) {
      Files.createDirectories(home.resolve(folder));
    }
    for (String entry :
        Splitter.on(File.pathSeparatorChar)
            .omitEmptyStrings()
            .split(System.getProperty("java.class.path"))) {
      add(Path.of(entry), home.resolve("share/hadoop"));
    }
    write(
        HadoopHome.class.getResourceAsStream("log4j.properties"),
        home.resolve("etc/hadoop/log4j.properties"));
    Path launcher = home.resolve("bin/hdfs");
    write(HadoopHome.class.getResourceAsStream("hdfs-stand-in.sh"), launcher);
    Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  private static void add(Path entry, Path share) throws IOException {
    String name = entry.getFileName().toString();
    if (name.matches("hadoop-hdfs-[\\d.]+-tests\\.jar")) {
      unpackWebApps(entry, share.resolve("hdfs"));
    } else if (isStock(name)) {
      write(Files.newInputStream(entry), share.resolve(folderOf(name)).resolve(name));
    }
  }

  /** Leaves out the product, the testbed, and the settings in Hadoop's test jars. */
  private static boolean isStock(String name) {
    return name.endsWith(".jar")
        && !name.startsWith("hdfs-entropy")
        && !name.endsWith("-tests.jar");
  }

  private static String folderOf(String jar) {
    if (jar.startsWith("hadoop-hdfs")) {
      return "hdfs";
    }
    return jar.startsWith("hadoop-common") ? "common" : "common/lib";
  }

  /** No daemon starts without its web pages, which Maven has only in the tests' jar. */
  private static void unpackWebApps(Path testsJar, Path hdfs) throws IOException {
    try (JarFile jar = new JarFile(testsJar.toFile())) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().startsWith("webapps/") && !entry.isDirectory()) {
          write(jar.getInputStream(entry), hdfs.resolve(entry.getName()));
        }
      }
    }
  }

  private static void write(InputStream content, Path file) throws IOException {
    try (content) {
      Files.createDirectories(file.getParent());
      Files.copy(content, file);
    }
  }
}
