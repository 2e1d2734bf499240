package io.hdfsentropy.monitor.heat;

import static io.hdfsentropy.monitor.Clusters.heated;
import static io.hdfsentropy.monitor.Clusters.monitored;
import static io.hdfsentropy.monitor.Clusters.unmonitored;
import static io.hdfsentropy.testbed.Hardware.fast;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.core.heat.HeatSnapshot;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeatFileIT {
  private static final Map<Long, Double> HEAT = Map.of(16_400L, 0.5, 16_401L, 0.25);
  private static final Clock NOW = Clock.fixed(Instant.EPOCH, ZoneOffset.UTC);

  /** Version 1, with that heat, as the block pool BP-1 saved it at that time. */
  private static final String RELEASED =
      "4845415400000001000442502d3100000000000000000000000000000064"
          + "0000000200000000000040103fe000000000000000000000000040113fd00000000000005bf9423b";

  @TempDir Path directory;
  private Path file;

  @BeforeEach
  void makeNameDirectory() throws IOException {
    file = Files.createDirectory(directory.resolve("current")).resolve(HeatFile.NAME);
  }

  @Test
  void heatOutlivesARestartAndHoldsNoPath() throws Exception {
    try (TestCluster cluster = heated(monitored()).nodes(1, fast()).start()) {
      cluster.open(cluster.files(2).replication(1).under("/secret").write().get(0), 3);

      cluster.nameNodes().restart();

      assertThat(cluster.nameNodes().metric("HeatFiles")).isEqualTo(1);
      assertThat(Files.readString(fileOf(cluster), ISO_8859_1))
          .doesNotContain("secret")
          .doesNotContain("file0");
    }
  }

  @Test
  void heatIsSavedWhileTheNameNodeRunsInCaseItCrashes() throws Exception {
    try (TestCluster cluster =
        heated(monitored()).set("dfs.entropy.heat.period", "1s").nodes(1, fast()).start()) {
      List<TestFile> files = cluster.files(1).replication(1).write();
      cluster.open(files.get(0), 1);
      await().atMost(TestCluster.PATIENCE).until(() -> Files.exists(fileOf(cluster)));

      HeatTracker afterTheCrash = trackerOf(cluster);
      HeatFile.of(cluster.namesystem(), cluster.conf(), afterTheCrash).load();

      assertThat(afterTheCrash.heatOf(cluster.replicas().blocksOf(files).get(0))).isPositive();
    }
  }

  @Test
  void releasedFormatIsReadAndWrittenAndItsHeatFadesWithItsAge() throws Exception {
    try (TestCluster cluster = unmonitored().start()) {

      HeatTracker saved = trackerOf(cluster);
      saved.adopt(new HeatSnapshot(new TreeMap<>(HEAT), 100), Duration.ZERO);

      new HeatFile(List.of(directory), "BP-1", saved, NOW).save();

      assertThat(HexFormat.of().formatHex(Files.readAllBytes(file))).isEqualTo(RELEASED);
      assertThat(load(cluster, "BP-1", Duration.ofMinutes(-30))).isEqualTo(HEAT);
      assertThat(load(cluster, "BP-1", Duration.ofMinutes(25)))
          .isEqualTo(Map.of(16_400L, 0.125, 16_401L, 0.0625));
      assertThat(load(cluster, "BP-1", Duration.ofDays(30))).isEmpty();
    }
  }

  @Test
  void fileThatIsDamagedOrForeignIsIgnoredWithAWarning() throws Exception {
    try (TestCluster cluster = unmonitored().start();
        LogCapture log = new LogCapture()) {
      byte[] sound = HexFormat.of().parseHex(RELEASED);
      List<byte[]> damaged =
          new ArrayList<>(List.of(new byte[5 << 20], Arrays.copyOf(sound, sound.length + 1)));
      for (int place = 0; place < sound.length; place++) {
        damaged.add(Arrays.copyOf(sound, place));
        byte[] flipped = sound.clone();
        flipped[place] ^= 2;
        damaged.add(flipped);
      }

      for (byte[] content : damaged) {
        Files.write(file, content);
        assertThat(load(cluster, "BP-1", Duration.ZERO)).isEmpty();
      }
      Files.write(file, sound);
      assertThat(load(cluster, "BP-2", Duration.ZERO)).isEmpty();

      assertThat(log.linesWith("WARN Ignoring the saved heat"))
          .hasSize(damaged.size() + 1)
          .anyMatch(line -> line.contains("another namespace"))
          .anyMatch(line -> line.contains("of version 3"))
          .anyMatch(line -> line.contains("checksum"))
          .anyMatch(line -> line.contains("larger than 4 MiB"));
    }
  }

  @Test
  void fileThatCannotBeWrittenIsReportedOnceAndTriedAgain() throws Exception {
    try (TestCluster cluster = unmonitored().start();
        LogCapture log = new LogCapture()) {
      Files.delete(file.getParent());
      HeatTracker heat = trackerOf(cluster);
      heat.adopt(new HeatSnapshot(HEAT, 100), Duration.ZERO);
      HeatFile saver =
          new HeatFile(List.of(directory.resolve("failed-disk"), directory), "BP-1", heat, NOW);

      saver.save();
      saver.save();
      Files.createDirectory(file.getParent());
      saver.save();

      assertThat(log.linesWith("would not outlive a restart")).hasSize(1);
      assertThat(load(cluster, "BP-1", Duration.ZERO)).isEqualTo(HEAT);
    }
  }

  @Test
  void heatOutlivesAnUpgradeAndDraftsDoNotPileUp() throws Exception {
    try (TestCluster cluster = unmonitored().start()) {
      Files.write(
          Files.createDirectory(directory.resolve("previous")).resolve(HeatFile.NAME),
          HexFormat.of().parseHex(RELEASED));
      Path draft = Files.createFile(file.resolveSibling(".hdfs-entropy-1234"));

      assertThat(load(cluster, "BP-1", Duration.ZERO)).isEqualTo(HEAT);
      assertThat(draft).doesNotExist();
    }
  }

  private Map<Long, Double> load(TestCluster cluster, String pool, Duration age) {
    HeatTracker heat = trackerOf(cluster);
    new HeatFile(
            List.of(directory.resolve("failed-disk"), directory),
            pool,
            heat,
            Clock.offset(NOW, age))
        .load();
    return heat.snapshot().heats;
  }

  private static HeatTracker trackerOf(TestCluster cluster) {
    return new HeatTracker(cluster.namesystem(), cluster.conf(), new OpenQueue());
  }

  private static Path fileOf(TestCluster cluster) {
    return Path.of(cluster.hdfs().getNameDirs(0).iterator().next())
        .resolve("current")
        .resolve(HeatFile.NAME);
  }
}
