package io.hdfsentropy.balancer;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.hdfsentropy.balancer.options.BalancerFlags;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.balancer.options.HostList;
import io.hdfsentropy.balancer.report.Console;
import io.hdfsentropy.balancer.report.ProgressTable;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.testbed.ToolRun;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BalancerFlagsTest {
  private final Configuration conf = new HdfsConfiguration();

  @Test
  void flagGivenAloneIsTheOnlyTest() throws Exception {
    conf.set("dfs.entropy.balancer.alpha", "0.95");

    assertThat(tests()).containsExactly(OptionalDouble.of(0.95), OptionalDouble.of(10));
    assertThat(tests("-alpha", "0.99"))
        .containsExactly(OptionalDouble.of(0.99), OptionalDouble.empty());
    assertThat(tests("--Threshold", "5"))
        .containsExactly(OptionalDouble.empty(), OptionalDouble.of(5));
    assertThat(tests("--alpha", "0.99", "-threshold", "5"))
        .containsExactly(OptionalDouble.of(0.99), OptionalDouble.of(5));
  }

  @ParameterizedTest
  @CsvSource({
    "-alpha 1.5, -alpha is \"1.5\" but must be above 0 and at most 1",
    "-threshold NaN, -threshold must be from 1 to 100",
    "-policy rack, -policy",
    "-pace fast, -pace is",
    "-pace 0, -pace is",
    "-maxSlowdown 0, from 1 to 1000",
    "-maxSlowdown NaN, from 1 to 1000",
    "-pace 1m -maxSlowdown 20, fixed -pace",
    "-objective heat -alpha 0.9, not -alpha",
    "-Ddfs.heartbeat.interval=0, dfs.heartbeat.interval is \"0\"",
    "-Ddfs.namenode.redundancy.interval.seconds=often, interval.seconds is \"often\"",
    "-Ddfs.blocksize=large, dfs.blocksize is \"large\"",
    "-maxBytes lots, -maxBytes is \"lots\"",
    "-maxDuration 0s, -maxDuration is \"0s\"",
    "-idleiterations many, -idleiterations",
    "-limitOverUtilizedNum -1, -limitOverUtilizedNum must not be negative",
    "-include a -exclude b, -include and -exclude cannot be given together",
    "-source -dryRun, -source needs a comma-separated list",
    "-target -f absent.txt, -target file \"absent.txt\": cannot be read",
    "-Ddfs.balancer.max-iteration-time=soon, dfs.balancer.max-iteration-time is \"soon\"",
    "-threshold, -threshold",
    "-frobnicate, -frobnicate",
    "-Ddfs.entropy.max-fullness=lots, dfs.entropy.max-fullness is \"lots\"",
    "-Ddfs.balancer.moverThreads=0, dfs.balancer.moverThreads is \"0\"",
    "-Ddfs.entropy.disks.file=absent.csv, \"absent.csv\": is not on the class path"
  })
  void mistakeGetsOneLineThatNamesItBeforeAnyClusterIsAsked(String args, String message)
      throws Exception {
    ToolRun run = ToolRun.of(conf, ToolRun.ENTROPY_BALANCER, args.split(" ", -1));

    assertThat(run.exitCode())
        .isEqualTo(args.startsWith("-D") ? ExitStatus.ILLEGAL_ARGUMENTS.getExitCode() : -1);
    assertThat(run.err()).hasLineCount(1).contains(message);
  }

  @Test
  void helpNeedsNoCluster() throws Exception {
    ToolRun run = ToolRun.of(conf, ToolRun.ENTROPY_BALANCER, "-help");

    assertThat(run.exitCode()).isZero();
    assertThat(run.out()).contains("-alpha RATIO", "-threshold PERCENT");
  }

  @Test
  void takesEveryFlagOfTheStockBalancer() throws Exception {
    BalancerOptions options =
        new BalancerOptions(
            BalancerFlags.parse(
                "-policy BlockPool -threshold 5 -exclude a,b -excludeSource c -target d -blockpools BP-1,BP-2 -idleiterations -1 -runDuringUpgrade -asService -sortTopNodes -limitOverUtilizedNum 3 -hotBlockTimeInterval 9"
                    .split(" ", -1)),
            conf);

    assertThat(Stream.of("a", "c", "d").map(BalancerFlagsTest::node))
        .extracting(options.members::test, options.sources::test, options.targets::test)
        .containsExactly(
            tuple(false, true, false), tuple(true, false, false), tuple(true, true, true));
    assertThat(Stream.of("BP-2", "BP-3").map(options::covers)).containsExactly(true, false);
    assertThat(options.flags.idleIterations).isEqualTo(-1);
    assertThat(options.limits.hotBlockMillis).isEqualTo(9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16"})
  void hostsFileHasTheStockFormat(String charset, @TempDir Path directory) throws Exception {
    Path file =
        Files.write(
            directory.resolve("hosts"),
            "# old\r\n\"A\";b:9866\tc:1 # d\r\n\r\ntypo".getBytes(charset));

    HostList hosts = HostList.read("-exclude", file.toString());

    List<DatanodeInfo> nodes = Stream.of("a", "b", "c", "d").map(BalancerFlagsTest::node).toList();
    assertThat(nodes.stream().map(hosts::contains)).containsExactly(true, true, false, false);
    assertThat(hosts.warningAbout(nodes))
        .contains("-exclude names 2 hosts that are no live DataNodes: \"c:1, typo\"");
    Files.write(file, new byte[HostList.MAX_FILE_BYTES + 1]);
    assertThatThrownBy(() -> HostList.read("-exclude", file.toString()))
        .hasMessageContaining("larger than 8 MiB");
  }

  @Test
  void terminalGetsOneStatusLineWithPercentAndEta() {
    ByteArrayOutputStream screen = new ByteArrayOutputStream();
    Console console = new Console(new PrintStream(screen, true, UTF_8), /* isTerminal= */ true);

    console.status(ProgressTable.status(MIB, 3 * MIB, Duration.ofMinutes(25)));
    console.line("done");

    assertThat(screen.toString(UTF_8))
        .isEqualTo("\r\u001b[K 25%  1.00 MiB moved, 3.00 MiB left, ETA 1h 15m\r\u001b[Kdone\n");
  }

  private static DatanodeInfo node(String host) {
    return new DatanodeInfo.DatanodeInfoBuilder()
        .setHostName(host)
        .setIpAddr("127.0.0.1")
        .setXferPort(9866)
        .build();
  }

  private List<OptionalDouble> tests(String... args) throws IOException {
    BalanceGoal goal = new BalancerOptions(BalancerFlags.parse(args), conf).goal;
    return List.of(goal.alpha(), goal.thresholdPercent());
  }
}
