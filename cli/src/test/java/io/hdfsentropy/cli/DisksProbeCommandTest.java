package io.hdfsentropy.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
class DisksProbeCommandTest {
  private static final String HOST_KEY = "dfs.datanode.hostname";

  @TempDir Path one;
  @TempDir Path two;
  @TempDir Path bin;
  private String smartctl;

  @BeforeEach
  void haveNoSmartctl() {
    smartctl = bin.resolve("absent").toString();
  }

  @Test
  void printsTheNodesRowAndLeavesOnlyWhatWasThere() throws Exception {
    Path version = Files.writeString(one.resolve("VERSION"), "HDFS's own");

    CommandRun run = probe(Map.of(), "--host", "dn1", one, two);

    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.out()).matches("host,rate_mb_per_s,power_on_hours\ndn1,\\d+(\\.\\d\\d?)?,\n");
    assertThat(run.err())
        .contains("on one device, which counts once", "power_on_hours stays empty");
    assertThat(run.err().lines()).allMatch(line -> line.startsWith("# "));
    assertThat(run.readBack("dn1", "DISK").bytesPerSecond()).isPositive();
    assertThat(one.toFile().list()).containsExactly("VERSION");
    assertThat(version).hasContent("HDFS's own");
    assertThat(two).isEmptyDirectory();
  }

  @Test
  void printsARowForEachStorageTypeInHadoopsSettings() throws Exception {
    String directories = "file://" + one + ",\n [ssd]file:" + two + ", [RAM_DISK]/absent";

    CommandRun run = probe(Map.of("dfs.datanode.data.dir", directories, HOST_KEY, "dn7"));

    assertThat(run.out()).matches("host,.*,storage_type\ndn7,[\\d.]+,,,DISK\ndn7,[\\d.]+,,,SSD\n");
    assertThat(run.readBack("dn7", "SSD")).isEqualTo(run.readBack("dn7", "DISK"));
  }

  @ParameterizedTest
  @CsvSource({"--time,0s", "--time,11m", "--time,soon", "--size,1k", "--size,65g", "--host,=a1"})
  void refusesABadFlag(String flag, String value) {
    CommandRun run =
        CommandRun.disks(
            Map.of(HOST_KEY, "dn1"), "probe", "--smartctl", smartctl, flag, value, one);

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(flag, value);
  }

  @Test
  void refusesDirectoriesThatItCannotUse() {
    Map<String, String> settings = Map.of(HOST_KEY, "dn1");

    assertThat(probe(settings).err()).contains("dfs.datanode.data.dir is not set");
    assertThat(probe(settings, "[TAPE]" + one).err()).contains("storage type other than");
    CommandRun missing = probe(settings, one, two.resolve("missing"));
    assertThat(missing.err()).contains("missing\": is not a directory");
    assertThat(missing.exitCode()).isEqualTo(1);
    assertThat(missing.out()).isEmpty();
  }

  @Test
  void runsWithoutHadoop() throws Exception {
    Process probe = startWithoutHadoop("4m", "-Xmixed");

    assertThat(exitCodeOf(probe)).as(Files.readString(bin.resolve("output"))).isZero();
  }

  @Test
  void removesItsFileOnSigterm() throws Exception {
    // Without the compiler, even a small file takes long enough to fill for the signal to arrive.
    Process probe = startWithoutHadoop("32m", "-Xint");
    try {
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofMillis(2))
          .until(() -> one.toFile().list().length > 0);
    } finally {
      probe.destroy();
    }

    assertThat(exitCodeOf(probe)).isNotZero();
    assertThat(one).isEmptyDirectory();
  }

  private static int exitCodeOf(Process process) throws InterruptedException {
    try {
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).as("the probe ended").isTrue();
      return process.exitValue();
    } finally {
      process.destroyForcibly();
    }
  }

  private CommandRun probe(Map<String, String> settings, Object... args) {
    return CommandRun.disks(
        settings,
        Stream.concat(
                Stream.of("probe", "--size", "5m", "--smartctl", smartctl), Arrays.stream(args))
            .toArray());
  }

  private Process startWithoutHadoop(String size, String executionMode) throws IOException {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !Path.of(entry).getFileName().toString().matches("(hadoop|slf4j).*"))
            .collect(Collectors.joining(File.pathSeparator));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return new ProcessBuilder(
            java,
            executionMode,
            "-cp",
            classPath,
            OfflineCli.class.getName(),
            "disks",
            "probe",
            "--host=dn1",
            "--size=" + size,
            "--smartctl=" + smartctl,
            one.toString())
        .redirectErrorStream(true)
        .redirectOutput(bin.resolve("output").toFile())
        .start();
  }
}
