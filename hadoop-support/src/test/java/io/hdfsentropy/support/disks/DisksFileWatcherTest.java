package io.hdfsentropy.support.disks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.ReliabilityModel;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.support.cluster.NameNodeRates;
import io.hdfsentropy.support.settings.Settings;
import io.hdfsentropy.testbed.Checkout;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NetworkTopology;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisksFileWatcherTest {
  private static final String ONE_ROW = "host,rate_mb_per_s\na,1\n";
  private static final String TWO_ROWS = ONE_ROW + "b,2\n";

  @TempDir Path directory;
  @AutoClose private final LogCapture log = new LogCapture();

  private final Configuration conf = new Configuration(false);

  @Test
  void keepsTheLastGoodFileThroughABrokenAndAMissingOne() throws Exception {
    Path file = Files.writeString(directory.resolve("disks.csv"), ONE_ROW);
    conf.set(Settings.DISKS_FILE.name(), file.toString());
    DisksFileWatcher watcher = new DisksFileWatcher(conf);
    RateTable good = watcher.current().disksFile;
    assertThat(good.rowCount()).isEqualTo(1);

    Files.writeString(file, ONE_ROW + "b,fast\n");
    awaitLine(
        watcher,
        "line 3: rate_mb_per_s \"fast\" is not a number; the NameNode keeps the last good file");
    Files.delete(file);
    awaitLine(watcher, "does not exist");
    assertThat(watcher.current().disksFile).isSameAs(good);

    Files.writeString(file, TWO_ROWS);
    await().atMost(TestCluster.PATIENCE).until(() -> watcher.current().disksFile.rowCount() == 2);
    assertThat(log.linesWith("is not a number")).hasSize(1);
  }

  @Test
  void partsOfOneNameNodeShareAWatcherAndOtherNameNodesDoNot() throws Exception {
    Path file = Files.writeString(directory.resolve("disks.csv"), ONE_ROW);
    conf.set(Settings.DISKS_FILE.name(), file.toString());
    NetworkTopology topology = new NetworkTopology();
    NameNodeRates first = NameNodeRates.of(topology, conf);
    RateTable unchanged = first.current().disksFile;

    assertThat(NameNodeRates.of(topology, conf).current().disksFile).isSameAs(unchanged);
    assertThat(NameNodeRates.of(new NetworkTopology(), conf)).isNotSameAs(first);

    conf.set(Settings.RELIABILITY.name(), "off");
    assertThat(NameNodeRates.of(topology, conf)).isSameAs(first);
    assertThat(first.current().disksFile.model()).isEqualTo(ReliabilityModel.OFF);
  }

  @Test
  void findsAFileThatAppearsOnTheClassPathLater() throws Exception {
    try (URLClassLoader classPath = new URLClassLoader(new URL[] {directory.toUri().toURL()})) {
      conf.setClassLoader(classPath);
      DisksFileWatcher watcher = new DisksFileWatcher(conf);
      assertThat(watcher.current().disksFile).isSameAs(RateTable.EMPTY);

      Files.writeString(directory.resolve("hdfs-entropy-disks.csv"), TWO_ROWS);

      await().atMost(TestCluster.PATIENCE).until(() -> watcher.current().disksFile.rowCount() == 2);
      assertThat(log.linesWith("There is no disks file")).hasSize(1);
    }
  }

  @Test
  void faultInACheckShowsAsAProblem() {
    conf.setClassLoader(
        new ClassLoader() {
          @Override
          public URL getResource(String name) {
            throw new IllegalStateException("zip file closed");
          }
        });

    DisksFileWatcher watcher = new DisksFileWatcher(conf);

    assertThat(watcher.problem()).contains("hdfs-entropy-disks.csv", "zip file closed");
  }

  @Test
  void onlyTheDefaultFileMayBeMissing() throws Exception {
    ClassLoader classPath = getClass().getClassLoader();

    assertThat(new DisksLocation("hdfs-entropy-disks.csv", classPath, ReliabilityModel.AGE).load())
        .isSameAs(RateTable.EMPTY);
    assertThatThrownBy(() -> new DisksLocation("mine.csv", classPath, ReliabilityModel.AGE).load())
        .hasMessageContaining("\"mine.csv\": is not on the class path");
    assertThatThrownBy(
            () -> new DisksLocation(directory.toString(), classPath, ReliabilityModel.AGE).load())
        .hasMessageContaining("is not a regular file");
  }

  @Test
  void shippedExampleIsValid() throws Exception {
    String example = Checkout.file("conf/hdfs-entropy-disks.example.csv").toString();

    assertThat(
            new DisksLocation(example, getClass().getClassLoader(), ReliabilityModel.AGE)
                .load()
                .rowCount())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"age, 50e6", "off, 100e6", "mistyped, 100e6"})
  void reliabilitySettingReachesEveryNodeButKeepsItsHours(String setting, double effectiveRate)
      throws Exception {
    Path file =
        Files.writeString(
            directory.resolve("disks.csv"), "host,rate_mb_per_s,power_on_hours\na,100,30000\n");
    conf.set(Settings.DISKS_FILE.name(), file.toString());
    conf.set(Settings.RELIABILITY.name(), setting);
    List<ClusterNode> nodes =
        Stream.of("a", "assumed")
            .map(
                host ->
                    ClusterNode.named(
                        host, "192.0.2.1", 1, NodeState.IN_SERVICE, Disk.total(1, 0, 1)))
            .toList();

    assertThat(
            new DisksFileWatcher(conf).current().storagesByType(nodes, 1, LocalDate.EPOCH).values())
        .extracting(NodeStorage::rate)
        .hasSize(2)
        .allSatisfy(
            disks -> {
              assertThat(disks.effectiveBytesPerSecond()).isEqualTo(effectiveRate);
              assertThat(disks.powerOnHours()).isEqualTo(30_000);
            });
  }

  private void awaitLine(DisksFileWatcher watcher, String text) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(
            () -> {
              watcher.current();
              return !log.linesWith(text).isEmpty();
            });
  }
}
