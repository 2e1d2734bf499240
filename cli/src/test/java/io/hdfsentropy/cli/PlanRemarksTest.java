package io.hdfsentropy.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ObjectArrays;
import io.hdfsentropy.core.forecast.NodeManagerLimit;
import io.hdfsentropy.support.io.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What plan and disks check say beside their figures. */
class PlanRemarksTest {
  private static final long TIB = 1L << 40;
  private static final String HEADER = "host,rate_mb_per_s,power_on_hours\n";
  private static final String ALL = "*,1000\n";
  private static final String HALF_OLD = "dn1,1000,43800\ndn2,1000,0\n";

  @TempDir Path folder;
  private final Map<String, String> settings = new HashMap<>();
  private String report = live(node(1, 4), node(2, 4), node(3, 4));

  @Test
  void namesTheNodesLeftOutAndSaysThatTheLeavingBytesDoNotFit() throws Exception {
    report =
        live(
                node(1, 8),
                node(2, 8),
                node(3, 8).replace("Normal", "Decommission in progress"),
                node(4, 8).replace("Normal", "In maintenance"))
            + "Dead datanodes (1):\n"
            + node(5, 8);
    String rows = "dn1,9\ndn2,9\ndn5,9\n";

    assertThat(plan(rows))
        .contains(
            "3 nodes left out (dead: \"dn5\"; decommissioning: \"dn3\"; in maintenance: \"dn4\")",
            "the 8.00 TiB on decommissioning nodes",
            "does not fit in their 2.00 TiB of room")
        .doesNotContain("describe no node");
    JsonNode json = Json.parse(plan(rows, "--json"));
    assertThat(json.path("leftOut").findValuesAsText("reason"))
        .containsExactly("decommissioning", "in-maintenance", "dead");
    assertThat(json.path("leavingBytes").asLong()).isEqualTo(8 * TIB);
    assertThat(json.path("roomBytes").asLong()).isEqualTo(2 * TIB);
    assertThat(page(rows)).contains("3 nodes left out", "does not fit");
    assertThat(check(rows)).contains("3 nodes left out");
    assertThat(plan(rows, "--add", "new,rate=9,capacity=10t"))
        .contains("and fits in their 11.00 TiB");
  }

  @Test
  void namesARowThatTheCatchAllHides() throws Exception {
    settings.put("dfs.replication", "1");
    String rows = "dn1,2000\ndn2,2000\ndn03,500\n*,2000\n";

    assertThat(plan(rows))
        .contains("describe no node: \"dn03\" (line 4).", "only the * row: \"dn3\"");
    assertThat(Json.parse(plan(rows, "--json")).at("/unmatchedRows/0/line").asInt()).isEqualTo(4);
    assertThat(plan(rows.replace("dn03", "dn3")))
        .contains("66.7% shorter")
        .doesNotContain("describe no node", "* row");
    assertThat(plan(rows, "--add", "dn03")).doesNotContain("describe no node");
    assertThat(plan("*,2000\ndn*,500\n"))
        .contains("describe no node: \"dn*\"", "Only the * row matched");
  }

  @Test
  void givesTheNamesThatMatchWhereRowsUseDnsNames() throws Exception {
    report = report.replace("Hostname: dn", "Hostname: box");
    String advice = "Write \"box1\" or \"192.0.2.1\" for \"dn1.example.com\"";

    assertThat(plan("dn1.example.com,500\n")).contains("DNS names", advice);
    assertThat(check("dn*.example.com,500\n" + ALL)).contains(advice);
    assertThat(plan("box1,500\n" + ALL)).doesNotContain("DNS");
  }

  @Test
  void checkAndPlanAgreeThatAFileWithoutAMatchCountsAsAbsent() throws Exception {
    assertThat(plan("elsewhere,1\n")).contains("counts as absent: \"dn1\", \"dn2\", \"dn3\"");
    assertThat(check("elsewhere,1\n")).contains("counts as absent").doesNotContain("assumed");
    JsonNode json = Json.parse(check("elsewhere,1\n", "--json"));
    assertThat(json.path("assumedNodes")).isEmpty();
    assertThat(json.path("undescribedNodes")).hasSize(3);
  }

  @Test
  void offersTheFlagWhenThereIsNoDisksFile() throws Exception {
    assertThat(run("plan")).contains("give one with --disks FILE");
  }

  @Test
  void isDatedByTheReport() throws Exception {
    assertThat(page(ALL)).contains("as of 2020-01-06 10:00:00 UTC");
    assertThat(plan(ALL)).startsWith("The report is of 2020-01-06");
    report = report.replaceAll("Last contact.*", "");
    assertThat(page(ALL)).contains("it has no date").doesNotContain("as of");
  }

  @Test
  void givesTheReasonForEveryImbalance() throws Exception {
    settings.put("dfs.replication", "1");
    assertThat(plan(ALL, "--remove", "dn3"))
        .contains("1.00000, not balanced: 4.00 TiB must leave nodes that are removed");
    assertThat(plan("dn1,500\n" + ALL))
        .contains("not balanced: 3 nodes more than 10% off target; H/Hmax is below 0.999");
    report = live(node(1, 10), node(2, 8), node(3, 8));
    assertThat(plan(ALL)).contains("not balanced: 1 node short of room for new data");
    assertThat(run("plan")).contains("which is uneven: 1 node short of room for new data");
  }

  @Test
  void targetsStopAtOneReplicaOfEachBlock() throws Exception {
    report = live(node(1, 3), node(2, 3), node(3, 3), node(4, 3));
    String rows = "dn1,2000\n" + ALL;

    assertThat(plan(rows))
        .containsPattern("dn1 .* 4.00 TiB .* rule-limited")
        .contains("a rack never all: 1 of 4 nodes.");

    settings.put("dfs.replication", "2");
    assertThat(plan(rows)).containsPattern("dn1 .* 4.80 TiB").doesNotContain("rule-limited");
  }

  @Test
  void oldRackKeepsItsThirdWhenANewRackIsAdded() throws Exception {
    report = report.replace("Decommission Status", "Rack: /old\nDecommission Status");
    String fast = "new,rate=9000,count=3,capacity=100t";

    assertThat(plan(ALL, "--add", fast + ",rack=/new")).containsPattern("dn1 .* 1.33 TiB");
    assertThat(plan(ALL, "--add", fast + ",rack=/old")).containsPattern("dn1 .* 409.60 GiB");
  }

  @Test
  void warnsWhenFewerNodesThanReplicasStay() throws Exception {
    assertThat(plan(ALL, "--remove", "dn3"))
        .contains("Warning: --remove leaves 2 nodes for 3 replicas");
    assertThat(plan(ALL, "--remove", "dn3", "--add", "new")).doesNotContain("--remove leaves");
    settings.put("dfs.replication", "2");
    assertThat(plan(ALL, "--remove", "dn3")).doesNotContain("--remove leaves");
  }

  @Test
  void tellsNodesOfOneNameApart() throws Exception {
    report =
        live(node(1, 4), node(2, 4), node(3, 4).replace(":9866", ":9867"), node(4, 4))
            .replaceAll("Hostname: dn[123]", "Hostname: same");
    String[] names = {"same:9866 (192.0.2.1)", "same:9866 (192.0.2.2)", "same:9867"};

    assertThat(plan(ALL)).contains(names).contains("\ndn4 ");
    assertThat(page(ALL)).contains(names);
    assertThat(check("dn4,1\n")).contains(names);
  }

  @Test
  void showsTheFullnessAfterAndLabelsTheBarsInTheTablesOrder() throws Exception {
    report = live(node(1, 3), node(2, 2), node(3, 7));

    assertThat(plan(ALL))
        .containsPattern("dn3 +1000 +70.0% +40.0% ")
        .contains("\nload: ", "\nfull: ", "\nH/Hmax: how");
    assertThat(Json.parse(plan(ALL, "--json")).at("/groups/0/nodes/0/fullnessAfter").asDouble())
        .isCloseTo(0.4, within(1e-9));
    assertThat(page(ALL))
        .containsSubsequence(
            "<span>dn3<",
            "<span>dn2<",
            "<span>dn1<",
            "<td>dn3<",
            "<td>70.0%<td>40.0%",
            "<td>dn2<",
            "<td>dn1<")
        .containsPattern("V4\\.8h[^M]+M[^M]+V72\\.8h[^M]+M[^M]+V59\\.2h");
  }

  @Test
  void ageCountsOnlyOnRequest() throws Exception {
    settings.put("dfs.replication", "1");
    report = live(node(1, 6), node(2, 6));

    assertThat(plan(HALF_OLD, "--reliability", "age"))
        .contains("To move:  1.00 TiB", "reliability model");
    assertThat(plan(HALF_OLD)).contains("To move:  0 B").doesNotContain("reliability model");
    assertThat(
            Json.parse(plan(HALF_OLD, "--json", "--add", "new,rate=1000,hours=50000"))
                .findValues("targetBytes"))
        .extracting(JsonNode::asLong)
        .containsExactly(4 * TIB, 4 * TIB, 4 * TIB);
    assertThat(check(HALF_OLD)).containsPattern("43800 +30000 +100.0%");
  }

  @Test
  void warnsOfRowsWithoutHoursAmongRowsWithThem() throws Exception {
    settings.put("dfs.entropy.reliability", "age");
    String warning = "the rows that have hours: \"*\" (line 3)";

    assertThat(plan("dn1,1000,500\n" + ALL)).contains(warning);
    assertThat(check("dn1,1000,500\n" + ALL)).contains(warning);
    assertThat(plan("dn1,1000,500\n*,1000,0\n")).doesNotContain("Warning");
    assertThat(plan("dn1,1000\n" + ALL)).doesNotContain("Warning");
    assertThat(plan("dn1,1000,500\n" + ALL, "--reliability", "off")).doesNotContain("Warning");
  }

  @Test
  void warnsOfAFullnessThatTurnsNodeManagersUnhealthy() throws Exception {
    String oneFast = "dn1,9000\n" + ALL;

    assertThat(plan(ALL)).doesNotContain("NodeManager");
    assertThat(plan(ALL, "--max-fullness", "95"))
        .contains("pass 90.0%, and max-fullness is 95.0%.");
    assertThat(plan(oneFast)).doesNotContain("NodeManager");
    settings.put(NodeManagerLimit.KEY, "98.5");
    assertThat(plan(oneFast, "--max-fullness", "95")).doesNotContain("NodeManager");
  }

  private String plan(String rows, Object... flags) throws IOException {
    return run(
        ObjectArrays.concat(new Object[] {"plan", "--disks", disks(rows)}, flags, Object.class));
  }

  private String check(String rows, Object... flags) throws IOException {
    return run(
        ObjectArrays.concat(new Object[] {"disks", "check", disks(rows)}, flags, Object.class));
  }

  private String page(String rows) throws IOException {
    plan(rows, "--html", folder.resolve("plan.html"));
    return Files.readString(folder.resolve("plan.html"));
  }

  private Path disks(String rows) throws IOException {
    return Files.writeString(folder.resolve("disks.csv"), HEADER + rows);
  }

  private String run(Object... args) throws IOException {
    Path file = Files.writeString(folder.resolve("report.txt"), report);
    CommandRun run =
        CommandRun.of(settings, ObjectArrays.concat(args, (Object) ("--report=" + file)));
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run.out();
  }

  private static String live(String... nodes) {
    return "Live datanodes (" + nodes.length + "):\n" + String.join("", nodes);
  }

  private static String node(int number, int usedTib) {
    return """
    Name: 192.0.2.%d:9866 (dn%<d.example.com)
    Hostname: dn%<d
    Decommission Status : Normal
    Configured Capacity: %d (10 TB)
    DFS Used: %d (some TB)
    DFS Remaining: %d (some TB)
    Last contact: Mon Jan 06 10:00:00 UTC 2020

    """
        .formatted(number, 10 * TIB, usedTib * TIB, (10 - usedTib) * TIB);
  }
}
