package io.hdfsentropy.it.install;

import static io.hdfsentropy.it.install.ProcessCluster.NAMENODES;
import static io.hdfsentropy.testbed.TestCluster.PATIENCE;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Iterables;
import io.hdfsentropy.testbed.TestFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Takes an HA cluster under load from a release to this build, host by host, and back. {@code
 * bin/check-upgrade} builds the release and runs this.
 */
@Tag("upgrade")
class UpgradeIT {
  private static final int BLOCKS = 60;
  private static final Pattern MOVED_SOMETHING = Pattern.compile("Moved [1-9]");

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  private Path folder;

  private final List<Host> workers = new ArrayList<>();
  private Path released;
  private Path built;
  private InstallPage page;
  // The first release has no DataNode part, and can pause nothing but recovery.
  private boolean isFromTheFirstRelease;
  private ProcessCluster cluster;
  private Host oldTools;
  private Host newTools;

  @BeforeEach
  void installTheRelease() throws IOException {
    Path tarball =
        Path.of(requireNonNull(System.getProperty("released.tarball"), "released.tarball"));
    released =
        new Tarball(tarball, tarball.getFileName().toString().replace(".tar.gz", ""))
            .unpackIn(folder.resolve("released"));
    built = Tarball.built().unpackIn(folder.resolve("built"));
    page = new InstallPage(built.resolve("docs/install.md"));
    isFromTheFirstRelease = !Files.exists(released.resolve("conf/hdfs-entropy-datanode-site.xml"));
    cluster =
        new ProcessCluster(
            folder,
            Map.of(
                "dfs.entropy.max-fullness",
                "100%",
                "dfs.entropy.datanode.sysfs",
                folder.resolve("no-sysfs").toString(),
                "dfs.entropy.datanode.state.dir",
                folder.resolve("marks").toString(),
                "dfs.client.retry.window.base",
                "200"),
            /* isHighlyAvailable= */ true);
    List<String> disks = new ArrayList<>(List.of("host,rate_mb_per_s,power_on_hours"));
    for (int rate : List.of(100, 110, 120, 240)) {
      workers.add(cluster.addWorker("worker" + rate));
      disks.add(cluster.addressOf(Iterables.getLast(workers)) + "," + rate + ",0");
    }
    oldTools = cluster.addWorker("old-tools");
    newTools = cluster.addWorker("new-tools");
    InstallPage releasedPage = new InstallPage(released.resolve("docs/install.md"));
    for (Host host : Iterables.concat(cluster.masters(), List.of(oldTools, newTools))) {
      host.run(
          "cd '"
              + released
              + "'\n"
              + "install -m 644 hdfs-entropy.jar \"$HADOOP_HOME/share/hadoop/hdfs/lib/\"\n"
              + "cp -r conf/hdfs-entropy-site.xml conf/shellprofile.d \"$HADOOP_CONF_DIR\"");
      Files.write(host.conf("hdfs-entropy-disks.csv"), disks);
      host.addToHdfsSite(releasedPage.block("Include the settings"));
    }
    if (!isFromTheFirstRelease) {
      for (Host worker : workers) {
        installTheDataNodePart(worker, released);
      }
    }
    replaceTheJar(newTools, built);
  }

  @AfterEach
  void stopTheDaemons() throws IOException {
    if (cluster != null) {
      cluster.close();
    }
  }

  @Test
  void clusterIsUpgradedAndRolledBackUnderLoadAndEachReleasesToolsWorkWithTheOther()
      throws Exception {
    start();
    TestFile lasting = new TestFile("/lasting", BLOCKS * ProcessCluster.BLOCK_BYTES, 1);
    try (OutputStream out = cluster.fs().create(lasting.hadoopPath())) {
      out.write(lasting.content());
    }

    try (SteadyClient client = new SteadyClient(cluster.fs())) {
      use(newTools);
      if (isFromTheFirstRelease) {
        assertThat(newTools.run("hdfs entropy placement pause || true"))
            .contains("does not know the command");
      } else {
        assertThat(newTools.run("hdfs entropy placement pause; hdfs entropy placement resume"))
            .contains("paused", "resumed");
      }

      restartNameNodesWith(built, client);
      for (Host worker : workers) {
        if (isFromTheFirstRelease) {
          installTheDataNodePart(worker, built);
        } else {
          replaceTheJar(worker, built);
        }
        restartDataNode(worker, client);
      }
      awaitDiskMonitors(newTools);
      assertThat(newTools.run("hdfs entropy doctor")).contains("Problems: 0.");
      use(oldTools);

      // The NameNodes go back first, so that they meet the disk reports of a newer release.
      restartNameNodesWith(released, client);
      for (Host worker : workers) {
        if (isFromTheFirstRelease) {
          worker.removeFromHdfsSite(page.block("Include the DataNode's settings"));
        } else {
          replaceTheJar(worker, released);
        }
        restartDataNode(worker, client);
      }
      if (!isFromTheFirstRelease) {
        awaitDiskMonitors(oldTools);
      }
      assertThat(oldTools.run("hdfs entropy doctor")).contains("Problems: 0.");
      client.finish();
    }

    try (InputStream in = cluster.fs().open(lasting.hadoopPath())) {
      assertThat(in).hasBinaryContent(lasting.content());
    }
    assertThat(oldTools.run("hdfs fsck /")).contains("is HEALTHY");
  }

  private void start() throws IOException {
    cluster.master().run("hdfs namenode -format -nonInteractive; hdfs --daemon start namenode");
    awaitStandby(0);
    cluster.masters().get(1).run("hdfs namenode -bootstrapStandby; hdfs --daemon start namenode");
    awaitStandby(1);
    cluster.master().run("hdfs haadmin -transitionToActive " + NAMENODES.get(0));
    for (Host worker : workers) {
      worker.run("hdfs --daemon start datanode");
    }
    cluster.awaitWhole();
  }

  /** The two objectives undo each other, so each has something to move. */
  private void use(Host tools) throws IOException {
    assertThat(tools.run("hdfs entropy status")).contains(", active", ", standby", "H/Hmax");
    assertThat(tools.run("hdfs entropy hot")).contains("/load/file");
    assertThat(tools.run("hdfs entropy plan")).contains("240");
    assertThat(tools.run("hdfs entropy recovery pause; hdfs entropy recovery resume"))
        .contains("paused", "resumed");
    assertThat(tools.run("hdfs entropy doctor || true"))
        .contains("The jar differs", "Problems: 2.");
    assertThat(tools.run("hdfs balancer -objective utilization")).containsPattern(MOVED_SOMETHING);
    cluster.awaitWhole();
    assertThat(tools.run("hdfs balancer")).containsPattern(MOVED_SOMETHING);
    cluster.awaitWhole();
  }

  /** Each restarts as the standby, and then takes over. The first is active before and after. */
  private void restartNameNodesWith(Path release, SteadyClient client) throws Exception {
    for (int standby : List.of(1, 0)) {
      Host host = cluster.masters().get(standby);
      assertThat(host.log("namenode")).doesNotContain("fell back to stock");
      replaceTheJar(host, release);
      host.run(page.block("Restart the NameNodes"));
      awaitStandby(standby);
      await()
          .atMost(PATIENCE)
          .until(
              () ->
                  host.log("namenode").split("processReport.*hasStaleStorage", -1).length
                      > workers.size());
      host.run(
          "hdfs haadmin -transitionToStandby "
              + NAMENODES.get(1 - standby)
              + "; hdfs haadmin -transitionToActive "
              + NAMENODES.get(standby));
      client.awaitProgress();
      assertThat(host.log("namenode")).contains("Recovery is heat-first", "Loaded 4 rows");
    }
  }

  private static void installTheDataNodePart(Host worker, Path release) throws IOException {
    InstallPage itsPage = new InstallPage(release.resolve("docs/install.md"));
    worker.run("cd '" + release + "'\n" + itsPage.block("Copy the files to the DataNodes"));
    worker.addToHdfsSite(itsPage.block("Include the DataNode's settings"));
  }

  private static void awaitDiskMonitors(Host tools) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(tools.run("hdfs entropy status"))
                    .contains("4 nodes with a disk monitor"));
  }

  private void restartDataNode(Host worker, SteadyClient client) throws Exception {
    worker.run(page.block("Switch on the DataNodes"));
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                worker.log("datanode").split("Successfully sent block report", -1).length
                    > NAMENODES.size());
    client.awaitProgress();
  }

  /** The site file stays as the release shipped it. */
  private void replaceTheJar(Host host, Path release) throws IOException {
    host.run("cd '" + release + "'\n" + page.block("Upgrade").replaceFirst("(?m)^diff .*", ""));
  }

  private void awaitStandby(int nameNode) {
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                cluster
                    .masters()
                    .get(nameNode)
                    .log("namenode")
                    .contains("Starting services required for standby state"));
  }
}
