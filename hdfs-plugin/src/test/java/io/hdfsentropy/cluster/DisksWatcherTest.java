package io.hdfsentropy.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.disks.NodeAddress;
import io.hdfsentropy.core.disks.ReliabilityModel;
import io.hdfsentropy.settings.Settings;
import io.hdfsentropy.testbed.Checkout;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisksWatcherTest {
  private static final String ONE_ROW = "host,rate_mb_per_s\na,1\n";
  private static final String TWO_ROWS = ONE_ROW + "b,2\n";

  @TempDir Path directory;
  @AutoClose private final LogCapture log = new LogCapture();
  private final Configuration conf = new Configuration(false);

  @Test
  void keepsTheLastGoodFileThroughABrokenAndAMissingOne() throws Exception {
    Path file = Files.writeString(directory.resolve("disks.csv"), ONE_ROW);
    conf.set(Settings.DISKS_FILE.name(), file.toString());
    DisksWatcher watcher = DisksWatcher.open(conf, "placement");
    DiskTable good = watcher.get();
    assertThat(good.rowCount()).isEqualTo(1);

    Files.writeString(file, ONE_ROW + "b,fast\n");
    awaitLine(
        watcher,
        "line 3: rate_mb_per_s \"fast\" is not a number; placement keeps the last good file");
    Files.delete(file);
    awaitLine(watcher, "does not exist");
    assertThat(watcher.get()).isSameAs(good);

    Files.writeString(file, TWO_ROWS);
    await().atMost(TestCluster.PATIENCE).until(() -> watcher.get().rowCount() == 2);
    assertThat(log.linesWith("is not a number")).hasSize(1);
  }

  @Test
  void findsAFileThatAppearsOnTheClassPathLater() throws Exception {
    try (URLClassLoader classPath = new URLClassLoader(new URL[] {directory.toUri().toURL()})) {
      conf.setClassLoader(classPath);
      DisksWatcher watcher = DisksWatcher.open(conf, "placement");
      assertThat(watcher.get()).isSameAs(DiskTable.EMPTY);

      Files.writeString(directory.resolve("hdfs-entropy-disks.csv"), TWO_ROWS);

      await().atMost(TestCluster.PATIENCE).until(() -> watcher.get().rowCount() == 2);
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

    DisksWatcher watcher = DisksWatcher.open(conf, "placement");

    assertThat(watcher.problem()).contains("hdfs-entropy-disks.csv", "zip file closed");
  }

  @Test
  void onlyTheDefaultFileMayBeMissing() throws Exception {
    ClassLoader classPath = getClass().getClassLoader();

    assertThat(new DisksLocation("hdfs-entropy-disks.csv", classPath, ReliabilityModel.AGE).load())
        .isSameAs(DiskTable.EMPTY);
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
  @CsvSource({"age, 50e6", "off, 100e6", "mistyped, 50e6"})
  void reliabilitySettingReachesEveryNodeButKeepsItsHours(String setting, double effectiveRate)
      throws Exception {
    Path file =
        Files.writeString(
            directory.resolve("disks.csv"), "host,rate_mb_per_s,power_on_hours\na,100,30000\n");
    conf.set(Settings.DISKS_FILE.name(), file.toString());
    conf.set(Settings.RELIABILITY.name(), setting);
    List<NodeAddress> nodes =
        List.of(NodeAddress.of("a", "192.0.2.1", 1), NodeAddress.of("assumed", "192.0.2.2", 1));

    assertThat(
            DisksWatcher.open(conf, "placement")
                .get()
                .describe(nodes, "DISK", LocalDate.EPOCH)
                .orElseThrow())
        .hasSize(2)
        .allSatisfy(
            disks -> {
              assertThat(disks.effectiveBytesPerSecond()).isEqualTo(effectiveRate);
              assertThat(disks.powerOnHours()).isEqualTo(30_000);
            });
  }

  private void awaitLine(DisksWatcher watcher, String text) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(
            () -> {
              watcher.get();
              return !log.linesWith(text).isEmpty();
            });
  }
}
