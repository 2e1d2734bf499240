package io.hdfsentropy.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import com.google.common.collect.ObjectArrays;
import com.google.common.collect.Streams;
import io.hdfsentropy.support.io.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OfflineCommandsTest {
  private static final long TIB = 1L << 40;

  @TempDir Path folder;
  private Path report;
  private Path disks;

  @BeforeEach
  void writeInputs() throws IOException {
    report =
        Files.writeString(
            folder.resolve("report.txt"),
            "Live datanodes (3):\n" + node(1, "old1") + node(2, "old2") + node(3, "<b>new</b>"));
    disks =
        Files.writeString(
            folder.resolve("disks.csv"),
            "host,rate_mb_per_s,rack\nold*,500,a\n192.0.2.3,2000,b\nsold,1,c\n");
  }

  @Test
  void planSharesTheBytesByRate() throws Exception {
    JsonNode plan = Json.parse(plan("-json").out());
    assertThat(plan.path("version").asInt()).isEqualTo(1);
    JsonNode group = plan.at("/groups/0");
    assertThat(group.path("storageType").asText()).isEqualTo("DISK");
    assertThat(group.path("bytesToMove").asLong()).isEqualTo(2 * TIB);
    assertThat(group.path("entropyRatio").asDouble()).isCloseTo(0.87835, within(1e-5));
    assertThat(group.at("/nodes/0/load").asDouble()).isCloseTo(1.0 / 9, within(1e-9));
    assertThat(targets(group))
        .containsOnly(
            Map.entry("old1", TIB), Map.entry("old2", TIB), Map.entry("<b>new</b>", 4 * TIB));
    assertThat(plan().out()).contains("not balanced", "1h 13m now, 36m 39s after (50.0% shorter)");
  }

  @Test
  void planTriesAChangeOfNodesAndAdvisesACapacity() throws Exception {
    JsonNode group =
        Json.parse(plan("--json", "--remove", "old*", "--add", "next,rate=500,count=2").out())
            .at("/groups/0");
    assertThat(targets(group))
        .containsEntry("old1", 0L)
        .containsEntry("next-2", TIB)
        .containsEntry("<b>new</b>", 4 * TIB);
    assertThat(group.findValue("advisedCapacityBytes").asLong()).isEqualTo(10 * TIB / 4);
    assertThat(plan("--add", "old3,capacity=0.5t").out())
        .contains("added, capped", "A capacity of 5.00 TiB suits");
  }

  @Test
  void newNodeHasTheOthersLinkUnlessItIsGivenOne() throws Exception {
    Files.writeString(disks, "host,rate_mb_per_s,link_gbit_per_s\nold*,500,10\n");

    assertThat(plan("--add", "same,rate=4800", "--add", "wide,rate=4800,link=25").out())
        .containsPattern("same +1250 .* link-limited")
        .containsPattern("wide +3125 ");
  }

  @Test
  void checkShowsARowWithoutARate() throws Exception {
    Files.writeString(disks, "host,rate_mb_per_s,link_gbit_per_s\nold*,,2.5\n");

    JsonNode row =
        Json.parse(CommandRun.of(Map.of(), "disks", "check", disks, "--json").out()).at("/rows/0");

    assertThat(row.get("rateMbPerS").isNull()).isTrue();
    assertThat(row.get("linkGbitPerS").asDouble()).isEqualTo(2.5);
  }

  @Test
  void planTriesANodeThatItsRowDrains() throws Exception {
    Files.writeString(disks, "host,rate_mb_per_s,weight\nspare,500,0\n*,500,\n");

    assertThat(plan("--add", "spare").out()).containsPattern("spare .* added");
  }

  @Test
  void planDoesNotCallBalancedWhatItCouldNotJudgeOrCannotBeDone() throws Exception {
    assertThat(plan("--remove", "*").out())
        .contains("not balanced", "No node has room for 6.00 TiB");
    Files.writeString(disks, "host,rate_mb_per_s,storage_type\n*,3000,SSD\n");
    assertThat(plan().out()).contains("by utilisation alone");
    assertThat(plan().out()).contains("matches any node", "does not tell storage types apart");
  }

  @Test
  void pageKeepsHostNamesAsTextAndSparesTheInputs() throws Exception {
    Path page = folder.resolve("plan.html");
    assertThat(plan("--html", page).exitCode()).isZero();
    assertThat(page)
        .content()
        .contains("&lt;b&gt;new", "<svg")
        .doesNotContain("<b>", "<script", "http:", "https:", folder.toString());
    assertThat(plan("--html", disks).exitCode()).isEqualTo(2);
    assertThat(disks).content().startsWith("host,");
  }

  @Test
  void checkShowsUnmatchedRowsAndAssumedNodes() throws Exception {
    Files.writeString(
        disks,
        """
        dn1: # a note
        dn1: host,rate_mb_per_s
        dn1: old1,500
        dn2: host,rate_mb_per_s,rack
        dn2: sold,600,c
        """);
    assertThat(CommandRun.of(Map.of(), "disks", "check", disks, "--report", report).out())
        .containsPattern("3 +old1 .* 1\n")
        .containsPattern("5 +sold .* unmatched\n")
        .contains("assumed: \"old2\"", "Ignored column: \"rack\"");
    CommandRun alone = CommandRun.of(Map.of(), "disks", "check", disks, "--json");
    assertThat(Json.parse(alone.out()).at("/rows/1/rateMbPerS").asDouble()).isEqualTo(600);
    assertThat(alone.err()).contains("not matched against nodes", "give --report FILE");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --add x                        | 2 | needs rate=
          --add x,rate=NaN               | 2 | rate must be a number
          --add x,rate=1,capacity=96TB   | 2 | capacity must be a size
          --add x,rate=1,capacity=96     | 2 | capacity must be a size
          --add old,count=2 --add old-2  | 2 | has that node already
          --html -                       | 2 | needs the name of a file
          --add x,speed=1                | 2 | is not KEY=VALUE
          --add old1                     | 2 | has that node already
          --add x,rate=1,type=ssd        | 2 | no storage of type
          --remove nobody                | 2 | matches no node
          --max-fullness 5%              | 2 | from 10% to 100%
          --html /no/such/folder/p.html  | 1 | no such file or directory
          --disk x                       | 2 | Did you mean --disks?
          -reprot=x                      | 2 | Did you mean --report?
          --maxFullness 80               | 2 | Did you mean --max-fullness?
          disks.csv                      | 2 | one of these flags before it: --report, --disks
          --reliability none             | 2 | must be age or off
          --bogus                        | 2 | Unknown option
          """)
  void mistakeGetsItsCause(String flags, int exitCode, String cause) {
    CommandRun run = plan(Splitter.on(' ').splitToList(flags).toArray());
    assertThat(run.exitCode()).isEqualTo(exitCode);
    assertThat(run.err()).contains(cause).doesNotContain("\tat ", "Exception");
    assertThat(run.out()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plan",
        "disks",
        "disks probe",
        "disks import",
        "disks check",
        "status",
        "hot",
        "recovery",
        "doctor",
        "router plan"
      })
  void everyCommandHasHelpWithAnExample(String subcommand) {
    CommandRun run =
        CommandRun.of(Map.of(), Splitter.on(' ').splitToList(subcommand + " -help").toArray());
    assertThat(run.exitCode()).isZero();
    assertThat(run.out()).contains("Example:", "entropy " + subcommand);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--version", "-version"})
  void versionIsUnknownOutsideTheJar(String flag) {
    assertThat(CommandRun.of(Map.of(), flag))
        .isEqualTo(new CommandRun(0, "hdfs-entropy (unknown release)\n", ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dfs.entropy.max-fullness",
        "dfs.entropy.balancer.alpha",
        "dfs.entropy.reliability"
      })
  void invalidSettingFailsThePlanBeforeItWritesThePage(String key) {
    Path page = folder.resolve("plan.html");
    CommandRun run =
        CommandRun.of(
            Map.of(key, "much"), "plan", "--report", report, "--disks", disks, "--html", page);
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains(key + " is \"much\"");
    assertThat(page).doesNotExist();
  }

  @Test
  void suggestsOnlyWhatIsNear() {
    assertThat(CommandRun.of(Map.of(), "disks", "chekc").err()).contains("Did you mean check?");
    assertThat(CommandRun.of(Map.of(), "disks", "import", "--hots").err())
        .contains("Did you mean --host?");
    assertThat(plan("--bogus").err()).doesNotContain("Did you mean");
  }

  @Test
  void routerPlanShowsSharesAndWhatAChangeReassigns() throws Exception {
    Map<String, String> settings =
        Map.of("dfs.nameservices", "a, b", "dfs.entropy.router.weight.b", "3");
    JsonNode plan =
        Json.parse(CommandRun.of(settings, "router", "plan", "--to", "c=4", "--json").out());
    assertThat(plan.at("/nameservices/1/share").asDouble()).isCloseTo(0.75, within(0.005));
    assertThat(plan.at("/nameservices/1/newShare").asDouble()).isCloseTo(0.375, within(0.005));
    assertThat(plan.path("reassignedFraction").asDouble()).isCloseTo(0.5, within(0.005));
    assertThat(CommandRun.of(settings, "router", "plan", "--to", "a=0").out())
        .containsPattern("a +1 +2[45]\\.\\d% +0 +0\\.0%\nb +3 +7[45]\\.\\d% +3 +100\\.0%\n")
        .containsPattern("gives 2[45]\\.\\d% of the names another owner");
    assertThat(CommandRun.of(settings, "router", "plan", "--to", "a=-1").err())
        .contains("--to a is \"-1\" but must be 0, or");
    assertThat(CommandRun.of(settings, "router", "plan", "--to", "a=0,b=0").err())
        .contains("a weight above 0");
  }

  private CommandRun plan(Object... flags) {
    return CommandRun.of(
        Map.of("dfs.replication", "1"),
        ObjectArrays.concat(
            new Object[] {"plan", "--report", report, "--disks", disks}, flags, Object.class));
  }

  private static Map<String, Long> targets(JsonNode group) {
    return Streams.stream(group.path("nodes"))
        .collect(
            Collectors.toMap(
                node -> node.path("host").asText(), node -> node.path("targetBytes").asLong()));
  }

  private static String node(int number, String host) {
    return "Name: 192.0.2.%d:9866\nHostname: %s\nDecommission Status : Normal\nConfigured Capacity: %d (10 TB)\nDFS Used: %d (2 TB)\nDFS Remaining: %d (8 TB)\n\n"
        .formatted(number, host, 10 * TIB, 2 * TIB, 8 * TIB);
  }
}
