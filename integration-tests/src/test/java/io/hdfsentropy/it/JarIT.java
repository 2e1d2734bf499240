package io.hdfsentropy.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.testbed.Checkout;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class JarIT {
  static final Path JAR = Checkout.file("dist/target/hdfs-entropy.jar");

  private static final int JAVA_8 = 52;
  private static final int MAJOR_VERSION_OFFSET = 6;

  @Test
  @Tag("every-release")
  void clustersInTheseTestsRunTheReleaseThatWasAskedFor() {
    for (Class<?> hadoopClass :
        List.of(Configuration.class, DFSClient.class, NameNode.class, MiniDFSCluster.class)) {
      assertThat(hadoopClass.getProtectionDomain().getCodeSource().getLocation().getPath())
          .contains("-" + System.getProperty("hadoop.version"));
    }
  }

  @Test
  @Tag("every-release")
  void clustersInTheseTestsRunTheBuiltJarAndNothingElseOfTheProduct() throws Exception {
    assertThat(
            Collections.list(
                getClass()
                    .getClassLoader()
                    .getResources("io/hdfsentropy/core/balance/BalancePlan.class")))
        .singleElement()
        .asString()
        .startsWith("jar:" + JAR.toUri().toURL());
  }

  @Test
  void holdsOnlyOurPackageOurBridgesAndNotices() throws Exception {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName))
          .anyMatch(name -> name.startsWith("io/hdfsentropy/shaded/google/"))
          .allMatch(
              name ->
                  name.matches(
                      "io/hdfsentropy/.*|org/apache/hadoop/[a-z/]+/Entropy[\\w$]+\\.class|META-INF/(MANIFEST.MF|licenses/.*)"));
    }
  }

  @Test
  void namesItselfInItsManifest() throws Exception {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      Attributes manifest = jar.getManifest().getMainAttributes();
      assertThat(manifest.getValue(Attributes.Name.IMPLEMENTATION_TITLE)).isEqualTo("hdfs-entropy");
      assertThat(manifest.getValue(Attributes.Name.IMPLEMENTATION_VERSION))
          .matches("\\d+\\.\\d+\\.\\d+(-SNAPSHOT)?");
    }
  }

  @Test
  void namesTheLicenceOfEveryLibraryInIt() throws Exception {
    Pattern relocated = Pattern.compile("io/hdfsentropy/shaded/((?:commons/|google/)?\\w+)/.+");
    try (JarFile jar = new JarFile(JAR.toFile());
        InputStream in = jar.getInputStream(jar.getEntry("META-INF/licenses/README.md"))) {
      String licences = new String(in.readAllBytes(), UTF_8);
      assertThat(
              jar.stream()
                  .filter(entry -> entry.getName().endsWith(".class"))
                  .map(entry -> relocated.matcher(entry.getName()))
                  .filter(Matcher::matches)
                  .map(name -> name.group(1).replace('/', '.'))
                  .distinct())
          .isNotEmpty()
          .allSatisfy(library -> assertThat(licences).contains("`" + library + "`"));
    }
  }

  @Test
  void clustersInTheseTestsLackTheRoutersJar() {
    assertThat(getClass().getResource("/io/hdfsentropy/router/WeightedResolver.class")).isNotNull();
    assertThat(
            getClass().getResource("/org/apache/hadoop/hdfs/server/federation/router/Router.class"))
        .isNull();
  }

  @Test
  void isJava8Bytecode() throws Exception {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      List<JarEntry> classes =
          jar.stream().filter(entry -> entry.getName().endsWith(".class")).toList();
      assertThat(classes).isNotEmpty();
      for (JarEntry entry : classes) {
        try (InputStream in = jar.getInputStream(entry)) {
          assertThat((int) ByteBuffer.wrap(in.readAllBytes()).getShort(MAJOR_VERSION_OFFSET))
              .as(entry.getName())
              .isLessThanOrEqualTo(JAVA_8);
        }
      }
    }
  }

  @Test
  void stopScriptsFindTheBalancerByHadoopsClassName() throws Exception {
    Process shell =
        new ProcessBuilder(
                "bash",
                "-c",
                "HADOOP_OPTS=-Xmx1g; source \"$0\" && hdfs_subcommand_balancer && echo"
                    + " \"$HADOOP_OPTS\"",
                Checkout.file("conf/shellprofile.d/hdfs-entropy.sh").toString())
            .start();

    assertThat(new String(shell.getInputStream().readAllBytes(), UTF_8))
        .contains("-Xmx1g ", "org.apache.hadoop.hdfs.server.balancer.Balancer");
  }

  @Test
  void shellProfileNamesMainClassesThatExist() throws Exception {
    Map<String, String> mainClasses =
        Map.of("balancer", "EntropyBalancer", "stockbalancer", "Balancer", "entropy", "EntropyCli");
    for (String subcommand : mainClasses.keySet()) {
      Process shell =
          new ProcessBuilder(
                  "bash",
                  "-c",
                  "source \"$0\" && \"hdfs_subcommand_$1\" && printf %s \"$HADOOP_CLASSNAME\"",
                  Checkout.file("conf/shellprofile.d/hdfs-entropy.sh").toString(),
                  subcommand)
              .redirectErrorStream(true)
              .start();
      String mainClass = new String(shell.getInputStream().readAllBytes(), UTF_8);

      assertThat(
              Class.forName(mainClass)
                  .getMethod("main", String[].class)
                  .getDeclaringClass()
                  .getSimpleName())
          .isEqualTo(mainClasses.get(subcommand));
    }
  }
}
