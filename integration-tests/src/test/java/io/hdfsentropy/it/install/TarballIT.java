package io.hdfsentropy.it.install;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.testbed.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TarballIT {
  private static final String CHECK_EXAMPLE = " disks check conf/hdfs-entropy-disks.example.csv";

  @TempDir private Path folder;
  private Path top;

  @BeforeEach
  void unpack() throws IOException {
    top = Tarball.built().unpackIn(folder.resolve("with a space"));
  }

  @Test
  void isOneFolderWithTheBuiltJar() throws IOException {
    assertThat(top.getParent().toFile().list()).hasSize(1);
    assertThat(top.toFile().list())
        .containsExactlyInAnyOrder(
            "hdfs-entropy.jar",
            "bin",
            "conf",
            "docs",
            "licenses",
            "README.md",
            "CHANGELOG.md",
            "CONTRIBUTING.md",
            "SECURITY.md",
            "LICENSE");
    assertThat(Files.mismatch(top.resolve("hdfs-entropy.jar"), Tarball.JAR)).isEqualTo(-1);
  }

  @Test
  void hasTheWholeManualAndAllSettings() throws IOException {
    for (String part : List.of("docs", "conf")) {
      assertThat(filesIn(top.resolve(part))).isEqualTo(filesIn(Checkout.file(part)));
    }
  }

  @Test
  void hasTheNoticesThatTheLibrariesLicencesAskFor() throws IOException {
    assertThat(filesIn(top.resolve("licenses")))
        .contains(
            "README.md",
            "commons-codec/NOTICE.txt",
            "commons-csv/NOTICE.txt",
            "commons-io/NOTICE.txt",
            "commons-math3/LICENSE.txt",
            "commons-math3/NOTICE.txt",
            "guava/LICENSE",
            "hdfs-entropy/LICENSE",
            "jackson-core/FastDoubleParser-LICENSE",
            "jackson-core/NOTICE",
            "jackson-core/Schubfach-LICENSE",
            "jmustache/LICENSE");
  }

  @Test
  void scriptFindsTheJarInTheTarballThroughALink() throws IOException {
    Files.createSymbolicLink(folder.resolve("link"), top.resolve("bin/hdfs-entropy"));

    assertThat(new Shell(top, Map.of()).run("../../link" + CHECK_EXAMPLE)).contains("dn07");
  }

  @Test
  void scriptFindsTheJarInACheckout() throws IOException {
    assertThat(new Shell(Checkout.file(""), Map.of()).run("bin/hdfs-entropy" + CHECK_EXAMPLE))
        .contains("dn07");
  }

  @Test
  void scriptSaysWhereTheJarIsMissing() throws IOException {
    Files.delete(top.resolve("hdfs-entropy.jar"));

    assertThat(new Shell(top, Map.of()).run("bin/hdfs-entropy --help || echo \"exit $?\""))
        .contains("there is no", "hdfs-entropy.jar", "unpacked tarball", "exit 1");
  }

  private static List<String> filesIn(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> root.relativize(file).toString())
          .sorted()
          .toList();
    }
  }
}
