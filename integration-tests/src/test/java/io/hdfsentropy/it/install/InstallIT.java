package io.hdfsentropy.it.install;

import static io.hdfsentropy.it.install.ProcessCluster.BLOCK_BYTES;
import static io.hdfsentropy.it.install.ProcessCluster.REPLICATION;
import static io.hdfsentropy.testbed.TestCluster.PATIENCE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.DiskMonitors;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows the tarball's own {@code docs/install.md}, running the very blocks that it shows, against
 * a NameNode and three DataNodes that are processes of their own.
 *
 * <p>The daemons and tools are Hadoop's, but <b>the {@code hdfs} launcher is a stand-in</b>, {@code
 * hdfs-stand-in.sh}, because Hadoop publishes its shell scripts in no Maven jar. So this does not
 * show that the shell profile works with Hadoop's own launcher.
 */
@Tag("slow")
class InstallIT {
  private static final int FILES = 4;
  private static final int BLOCKS_PER_FILE = 12;
  private static final int REPLICAS = FILES * BLOCKS_PER_FILE * REPLICATION;
  private static final int SLOW_RATE = 110;
  private static final int FAST_RATE = 180;
  private static final String DISKS_FILE = "dfs.entropy.disks.file";
  private static final String NODE_MANAGER_LIMIT =
      "yarn.nodemanager.disk-health-checker.max-disk-utilization-per-disk-percentage";

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  private Path folder;

  private Tarball tarball;
  private InstallPage page;
  private ProcessCluster cluster;
  private Host master;
  private Host slow1;
  private Host slow2;
  private Host fast;

  @BeforeEach
  void layOutTheHosts() throws IOException {
    tarball = Tarball.built();
    page = new InstallPage(tarball.unpackIn(folder.resolve("manual")).resolve("docs/install.md"));
    // The DataNodes report this machine's disk, which may be nearly full.
    cluster =
        new ProcessCluster(
            folder,
            Map.of(
                DISKS_FILE,
                "${our.disks}",
                "our.disks",
                "hdfs-entropy-disks.csv",
                "dfs.entropy.max-fullness",
                "100%",
                NODE_MANAGER_LIMIT,
                "100"),
            /* isHighlyAvailable= */ false);
    master = cluster.master();
    slow1 = cluster.addWorker("slow1");
    slow2 = cluster.addWorker("slow2");
    fast = cluster.addWorker("fast");
    Files.createDirectory(master.conf("shellprofile.d"));
    Files.writeString(master.conf("shellprofile.d/operators-own.sh"), "umask 027\n");
  }

  @AfterEach
  void stopTheDaemons() throws IOException {
    if (cluster != null) {
      cluster.close();
    }
  }

  @Test
  void dataThatStockWroteIsWholeAfterInstallingBalancingUpgradingAndRemoving() throws Exception {
    writeWithStock();
    List<Path> stockFiles = master.installedFiles();

    install();
    installOnADataNode();
    useADisksFile();
    observe();
    switchOn();
    check();
    shareTheSettingsButNotTheJar();
    balance();
    keepItBalanced();
    upgrade();
    markADisk();
    remove();

    assertThat(master.installedFiles()).containsExactlyInAnyOrderElementsOf(stockFiles);
    assertThat(get("/entropy").statusCode()).isEqualTo(404);
    assertThat(master.log("namenode")).doesNotContain("io.hdfsentropy");
    assertFastNodeHoldsItsShare();
    assertEveryByteIsReadOn(master);
    assertThat(page.headingsNotFollowed()).containsExactly("Build the tarball");
  }

  private void writeWithStock() throws IOException {
    master.run("hdfs namenode -format -nonInteractive; hdfs --daemon start namenode");
    slow1.run("hdfs --daemon start datanode");
    slow2.run("hdfs --daemon start datanode");
    cluster.awaitWhole();
    for (int file = 0; file < FILES; file++) {
      Files.write(slow2.file("file" + file), content(file));
    }
    slow2.run("hdfs dfs -put file* /");
    cluster.awaitWhole();
  }

  private void install() throws IOException {
    Files.copy(tarball.file(), master.file(tarball.file().getFileName().toString()));
    follow("Unpack");
    assertThat(follow("Look for settings that you already have"))
        .hasLineCount(1)
        .contains(DISKS_FILE);
    follow("Copy the files");
    master.addToHdfsSite(includeLine() + page.block("Observe only"));
    restart();
  }

  /** The other DataNodes stay stock, as in a rolling install. */
  private void installOnADataNode() throws IOException {
    Files.copy(tarball.file(), slow2.file(tarball.file().getFileName().toString()));
    slow2.run(page.block("Unpack"));
    slow2.run(page.block("Copy the files to the DataNodes"));

    // This machine's disk may be of any kind, so the DataNode gets one whose rate it remembers.
    Path sys = folder.resolve("sys");
    DiskMonitors.layOutSysfs(sys, folder);
    DiskMonitors.remember(folder.resolve("slow2/data/dfs/data"), SLOW_RATE * 1e6);
    slow2.addToHdfsSite(
        page.block("Include the DataNode's settings")
            + page.block("Observe only")
            + "<property><name>dfs.entropy.datanode.sysfs</name><value>"
            + sys
            + "</value></property>\n"
            + "<property><name>dfs.entropy.datanode.state.dir</name><value>"
            + folder.resolve("marks")
            + "</value></property>\n");
    slow2.run(page.block("Switch on the DataNodes"));
    cluster.awaitWhole();
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> assertThat(get("/entropy").body()).contains("1 at " + SLOW_RATE + " MB/s"));
    assertThat(master.run(page.block("Check")))
        .contains(page.promise("Problems: 0. Warnings: 0."))
        .containsPattern("DISK +" + SLOW_RATE + " +" + page.promise("measured"));
    assertThat(slow2.log("datanode")).contains(page.promise("takes disk reports"));
  }

  private void useADisksFile() throws IOException {
    Files.write(
        master.file("disks.csv"),
        List.of(
            "host,rate_mb_per_s",
            cluster.addressOf(slow1) + "," + SLOW_RATE,
            cluster.addressOf(slow2) + ",",
            cluster.addressOf(fast) + "," + FAST_RATE));
    assertThat(follow("Use a disks file")).contains(cluster.addressOf(fast));
    await().atMost(PATIENCE).until(() -> master.log("namenode").contains("rows of"));
  }

  private void observe() throws IOException {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(follow("See what it would gain"))
                    .contains(
                        "placement observing, steering observing, recovery observing",
                        "a scan of every replica"));
    assertThat(master.log("namenode")).contains(page.promise("Hadoop decides placement"));
  }

  private void switchOn() throws IOException {
    assertThat(follow("Read steering")).contains("resumed");
    assertThat(follow("Placement")).contains("resumed");
    assertThat(follow("Recovery")).contains("resumed");
    assertThat(follow("Go back")).contains("placement paused, steering paused, recovery paused");
    master.removeFromHdfsSite(page.block("Observe only"));
    restart();
  }

  private void check() throws Exception {
    assertThat(follow("Check")).contains(page.promise("Problems: 0. Warnings: 0."));
    assertThat(master.log("namenode"))
        .contains(
            page.promise("Loaded 42 rows of \"hdfs-entropy-disks.csv\"").replace("42", "3"),
            page.promise("Recovery is heat-first"))
        .doesNotContain("fell back to stock");
    assertThat(get(page.promise("/entropy")).statusCode()).isEqualTo(200);
    assertThat(get("/conf?name=" + DISKS_FILE).body())
        .as("the operator's own value")
        .contains("<value>${our.disks}</value>");
  }

  /** A client gets only the include line, and a new DataNode also the file that it names. */
  private void shareTheSettingsButNotTheJar() throws IOException {
    Files.copy(master.conf("hdfs-site.xml"), slow1.conf("hdfs-site.xml"), REPLACE_EXISTING);
    Files.copy(master.conf("hdfs-site.xml"), fast.conf("hdfs-site.xml"), REPLACE_EXISTING);
    Files.copy(master.conf("hdfs-entropy-site.xml"), fast.conf("hdfs-entropy-site.xml"));
    fast.run("hdfs --daemon start datanode");
    assertEveryByteIsReadOn(slow1);
    cluster.awaitWhole();
  }

  private void balance() throws IOException {
    assertThat(cluster.replicasOn(fast)).isZero();
    follow("Balance");
    cluster.awaitWhole();
    assertFastNodeHoldsItsShare();
  }

  private void keepItBalanced() throws IOException {
    follow("Keep it balanced");
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> assertThat(master.log("balancer")).contains("The cluster is balanced"));
  }

  private void upgrade() throws IOException {
    Path nextRelease = master.file("hdfs-entropy.jar");
    try (FileSystem jar = FileSystems.newFileSystem(nextRelease)) {
      Files.writeString(jar.getPath("next-release"), "");
    }
    Path jarInUse = Files.createLink(folder.resolve("in-use.jar"), master.installedJar());

    follow("Upgrade");

    assertThat(master.daemons()).containsExactly("namenode");
    assertThat(Files.mismatch(master.installedJar(), nextRelease)).isEqualTo(-1);
    assertThat(Files.mismatch(jarInUse, Tarball.JAR)).as("the running jar changed").isEqualTo(-1);
    assertThat(master.run("hdfs entropy doctor || true"))
        .as("until the NameNode restarts")
        .contains("The jar differs", "Problems: 1.");
  }

  /** The install must leave a DataNode's host with the command that drains its disks. */
  private void markADisk() throws IOException {
    Path disk = folder.resolve("slow2/data/dfs/data");
    assertThat(slow2.run("hdfs entropy disks drain '" + disk + "'"))
        .contains("is marked to be emptied");
    assertThat(slow2.run("hdfs entropy disks resume '" + disk + "'")).contains("is resumed");
  }

  private void remove() throws Exception {
    follow("Stop the balancer");
    assertThat(follow("Delete the files")).as("too early").contains(includeLine());
    assertThat(master.installedJar()).exists();

    master.removeFromHdfsSite(includeLine());
    assertThat(slow2.run(page.block("Delete the files"))).as("too early").contains("datanode-site");
    Files.copy(master.conf("hdfs-site.xml"), slow2.conf("hdfs-site.xml"), REPLACE_EXISTING);
    slow2.run(page.block("Switch on the DataNodes"));
    assertThat(slow2.run(page.block("Delete the files"))).isEmpty();
    assertThat(slow2.installedFiles())
        .noneMatch(file -> file.getFileName().toString().contains("entropy"));
    restartWithFreshHeat();
    assertThat(follow("Delete the files")).isEmpty();
    assertThat(follow("Check the file system"))
        .contains("is HEALTHY")
        .containsPattern("Total blocks \\(validated\\):\\s+" + FILES * BLOCKS_PER_FILE + "\\s")
        .containsPattern("Under-replicated blocks:\\s+0\\s")
        .containsPattern("Mis-replicated blocks:\\s+0\\s");
  }

  /** A NameNode that its scripts stop saves its heat, and stock starts beside that file. */
  private void restartWithFreshHeat() throws Exception {
    master.run("hdfs dfs -cat /file0 >/dev/null");
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(get("/jmx?qry=Hadoop:service=NameNode,name=HdfsEntropy").body())
                    .containsPattern("\"HeatFiles\" : [1-9]"));
    restart();
    assertThat(folder.resolve("master/data/dfs/name/current/hdfs-entropy-heat")).isNotEmptyFile();
  }

  private String follow(String heading) throws IOException {
    return master.run(page.block(heading));
  }

  private void restart() throws IOException {
    follow("Restart the NameNodes");
    cluster.awaitWhole();
  }

  private String includeLine() {
    return page.block("Include the settings");
  }

  /** Hadoop's balancer would give it a third, which is outside this range. */
  private void assertFastNodeHoldsItsShare() throws IOException {
    double target = (double) REPLICAS * FAST_RATE / (FAST_RATE + 2 * SLOW_RATE);
    assertThat((double) cluster.replicasOn(fast)).isBetween(0.9 * target, 1.1 * target);
  }

  private static void assertEveryByteIsReadOn(Host host) throws IOException {
    host.run("hdfs dfs -get '/file*' .");
    for (int file = 0; file < FILES; file++) {
      assertThat(host.file("file" + file)).hasBinaryContent(content(file));
    }
  }

  private static byte[] content(int file) {
    byte[] content = new byte[BLOCKS_PER_FILE * BLOCK_BYTES];
    new SplittableRandom(file).nextBytes(content);
    return content;
  }

  private HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(cluster.webPage(path)).timeout(PATIENCE).build(),
            HttpResponse.BodyHandlers.ofString());
  }
}
