package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_CLI;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Lists;
import io.hdfsentropy.testbed.Checkout;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.NameNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivilegedExceptionAction;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CliIT {
  private static final String NAME_NODE_INFO = "/jmx?qry=Hadoop:service=NameNode,name=NameNodeInfo";

  @TempDir Path folder;

  @Test
  @Tag("slow")
  void planIsTheSameLiveAndFromSavedReportsOnAHostWithoutHadoop() throws Exception {
    try (TestCluster cluster =
        cluster().nodes(2, slow()).nodes(3, Hardware.of("fast", 3)).blockBytes(64 * 1024).start()) {
      cluster.files(30).write();
      cluster.kill(cluster.node("fast3"));
      cluster.verify();
      JsonNode live = json(cluster.run(ENTROPY_CLI, "plan", "--json"));
      assertThat(live.at("/groups/0/nodes")).hasSize(4);
      assertThat(live.at("/leftOut/0/host").asText()).isEqualTo("fast3");
      assertThat(live.at("/groups/0/entropyRatio").asDouble())
          .isCloseTo(cluster.replicas().entropyRatio(), within(1e-3));

      Path disks = Path.of(cluster.conf().getResource("hdfs-entropy-disks.csv").toURI());
      for (String report :
          List.of(
              cluster.run("org.apache.hadoop.hdfs.tools.DFSAdmin", "-report").out(),
              Http.get(cluster, NAME_NODE_INFO).body())) {
        JsonNode offline =
            json(
                withoutHadoop(
                    "plan",
                    "--json",
                    "--disks",
                    disks.toString(),
                    "--report",
                    Files.writeString(folder.resolve("report"), report).toString(),
                    "--html",
                    folder.resolve("plan.html").toString()));
        assertThat(offline.at("/groups/0/bytesToMove")).isEqualTo(live.at("/groups/0/bytesToMove"));
        assertThat(offline.findValuesAsText("host")).isEqualTo(live.findValuesAsText("host"));
      }
      assertThat(withoutHadoop("disks", "check", disks.toString()).out()).contains("fast1");
      assertThat(withoutHadoop("status").err())
          .isEqualTo(
              "hdfs entropy status: this needs a cluster, and there is no Hadoop on this host\n");

      assertThat(cluster.run(ENTROPY_CLI, "disks", "check").out())
          .containsPattern("fast3 .* unmatched");
      ToolRun doctor = cluster.run(ENTROPY_CLI, "doctor");
      assertThat(doctor.exitCode()).isEqualTo(1);
      assertThat(doctor.out()).contains("The monitor is not running", "Fix: Put the jar");
    }
  }

  @Test
  void versionIsTheJarsWithAndWithoutHadoop() throws Exception {
    try (JarFile jar = new JarFile(JarIT.JAR.toFile())) {
      String release = jar.getManifest().getMainAttributes().getValue("Implementation-Version");
      ToolRun expected = new ToolRun(0, "hdfs-entropy " + release + "\n", "");

      assertThat(withoutHadoop("--version")).isEqualTo(expected);
      assertThat(ToolRun.of(new Configuration(), ENTROPY_CLI, "-version")).isEqualTo(expected);
    }
  }

  @Test
  void watchesAndPausesEveryNameNodeButOnlyForSuperusers() throws Exception {
    try (TestCluster cluster =
            cluster()
                .withProduct()
                .with(NameNodes.ACTIVE_AND_STANDBY)
                .nodes(3, fast())
                .blockBytes(64 * 1024)
                .start();
        LogCapture log = new LogCapture("org.apache.hadoop.ipc.RefreshRegistry")) {
      List<TestFile> files = cluster.files(2).under("/secret").write();
      cluster.open(files.get(1), 3);
      cluster.open(files.get(0), 1);
      cluster.nameNodes().awaitMetric("HeatOpensCounted", 4);
      assertThat(json(cluster.run(ENTROPY_CLI, "hot", "--json")).findValuesAsText("path"))
          .containsExactly("/secret/file1", "/secret/file0");
      assertThat(log.linesWith("responds to"))
          .isNotEmpty()
          .noneMatch(line -> line.contains("secret"));

      for (String[] command : new String[][] {{"hot"}, {"recovery", "pause"}}) {
        ToolRun refused = asStranger(cluster, command);
        assertThat(refused.exitCode()).isEqualTo(1);
        assertThat(refused.out()).isEmpty();
        assertThat(refused.err()).contains("Superuser privilege is required");
      }
      assertThat(asStranger(cluster, "status").out())
          .contains(", active", ", standby", "2 files")
          .doesNotContain("paused", "secret");
      assertThat(asStranger(cluster, "plan").err()).contains("only a superuser", "--report");

      assertThat(cluster.run(ENTROPY_CLI, "recovery", "pause").exitCode()).isZero();
      assertThat(json(cluster.run(ENTROPY_CLI, "status", "--json")).findValuesAsText("state"))
          .containsExactly("paused", "paused");
      assertThat(cluster.run(ENTROPY_CLI, "doctor").out())
          .contains("Fix: Run hdfs entropy recovery resume");

      Configuration conf = cluster.conf();
      cluster.hdfs().shutdownNameNode(1);
      ToolRun resume = ToolRun.of(conf, ENTROPY_CLI, "recovery", "resume");
      assertThat(resume.exitCode()).isEqualTo(1);
      assertThat(resume.out()).containsOnlyOnce("resumed");
      cluster.nameNodes().awaitMetric("RecoveryStateIdle", 1);
    }
  }

  @Test
  void doctorPassesTheShippedSetUpAndNamesEachFault() throws Exception {
    try (TestCluster cluster = cluster().withProduct().nodes(1, fast()).start()) {
      assertThat(cluster.run(ENTROPY_CLI, "doctor").out())
          .contains("Problems: 0. Warnings: 1.", "shellprofile.d");

      Path other = Files.writeString(folder.resolve("other.csv"), "host,rate_mb_per_s\n*,1\n");
      ToolRun doctor =
          cluster.run(
              ENTROPY_CLI,
              "doctor",
              "--json",
              "-Ddfs.entropy.disks.file=" + other,
              "-Ddfs.entropy.heat.alpha=7",
              "-Ddfs.entropy.hat.period=1m",
              "-Ddfs.namenode.audit.loggers=io.hdfsentropy.monitor.HeatLogger");
      assertThat(doctor.exitCode()).isEqualTo(1);
      assertThat(doctor.out())
          .contains(
              "disks file in use differs",
              "heat.alpha is",
              "hat.period",
              "stock audit log is off",
              "the jar does not have");

      cluster.writeDisksFile("host,rate_mb_per_s\nfast1,none\n");
      cluster.nameNodes().awaitMetric("DisksFileBroken", 1);
      assertThat(cluster.run(ENTROPY_CLI, "doctor").out())
          .containsPattern("PROBLEM on localhost:\\d+: Disks file .* line 2");
      cluster.describeDisks();
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> cluster.nameNodes().metric("DisksFileBroken") == 0);
    }
  }

  private static ToolRun asStranger(TestCluster cluster, String... args) throws Exception {
    PrivilegedExceptionAction<ToolRun> run = () -> ToolRun.of(cluster.conf(), ENTROPY_CLI, args);
    return UserGroupInformation.createRemoteUser("stranger").doAs(run);
  }

  private ToolRun withoutHadoop(String... args) throws Exception {
    ProcessBuilder script =
        new ProcessBuilder(Lists.asList(Checkout.file("bin/hdfs-entropy").toString(), args));
    script
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("HADOOP") || name.endsWith("_OPTIONS"));
    script
        .environment()
        .putAll(
            Map.of("JAVA_HOME", System.getProperty("java.home"), "HADOOP_HOME", folder.toString()));
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    Process process = script.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    assertThat(process.waitFor(TestCluster.PATIENCE.toSeconds(), SECONDS)).isTrue();
    return new ToolRun(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  private static JsonNode json(ToolRun run) throws IOException {
    assertThat(run.exitCode()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out());
  }
}
