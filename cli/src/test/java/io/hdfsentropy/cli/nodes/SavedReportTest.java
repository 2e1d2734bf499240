package io.hdfsentropy.cli.nodes;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.support.io.InputException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SavedReportTest {
  private static final String TEXT =
      "Configured Capacity: 9000 (8.79 KB)\n"
          + "DFS Used: 1100 (1.07 KB)\n\n"
          + "-----\n"
          + "Live datanodes (3):\n\n"
          + node("192.0.2.1:9866 (other-name)", "dn1", "Normal", 100)
          + node("2001:db8:0:0:0:0:0:2:9866", "dn2", "Normal", 200)
          + node("192.0.2.3:9866", "leaving", "Decommission in progress", 300)
          + "Dead datanodes (1):\n\n"
          + node("192.0.2.4:9866", "dead", "Normal", 500)
          + "Decommissioning datanodes (1):\n\n"
          + node("192.0.2.3:9866", "leaving", "Decommission in progress", 300);

  private static final String JMX =
      """
      {
        "beans" : [ {"name" : "Hadoop:service=NameNode,name=JvmMetrics"}, {
          "DeadNodes" : "{\\"dead:9866\\":{}}",
          "LiveNodes" : "{%s,%s,%s}"
        } ]
      }
      """
          .formatted(
              bean("dn1", "192.0.2.1", "In Service", 100),
              bean("dn2", "2001:db8:0:0:0:0:0:2", "In Service", 200),
              bean("gone", "192.0.2.3", "Decommissioned", 300));

  private static final List<ClusterNode> IN_SERVICE =
      List.of(inService("dn1", "192.0.2.1", 100), inService("dn2", "2001:db8:0:0:0:0:0:2", 200));

  static Stream<String> pastedForms() {
    return Stream.of(TEXT, JMX)
        .flatMap(
            report ->
                Stream.of(
                    report,
                    "\uFEFF" + report.replace("\n", "\r\n"),
                    report.indent(4),
                    report.replace("dn1", "\033[01;31mdn1\033[m"),
                    "[hdfs@nn1 ~]$ get ${URL}\n"
                        + "2026-01-01 WARN util.NativeCodeLoader: {no} library\n"
                        + report
                        + "[hdfs@nn1 ~]$ "));
  }

  @ParameterizedTest
  @MethodSource("pastedForms")
  void readsTheNodesInServiceHoweverItWasPasted(String report) throws Exception {
    assertThat(SavedReport.parse("r", report.getBytes(UTF_8)).nodes()).isEqualTo(IN_SERVICE);
    assertThat(SavedReport.parse("r", report.getBytes(UTF_16LE)).nodes()).isEqualTo(IN_SERVICE);
  }

  @Test
  void passesOverLogLinesAmidTheText() throws Exception {
    String report =
        TEXT.replace("Non DFS", "26/01/01 INFO ipc.Client: Name: none\n> Non DFS")
            .replaceAll("(?m)^", "nn1: ");
    assertThat(SavedReport.parse("r", report.getBytes(UTF_8)).nodes()).isEqualTo(IN_SERVICE);
  }

  @Test
  void saysWhichNodesAreLeftOutAndWhy() throws Exception {
    assertThat(leftOut(TEXT)).containsExactly("leaving DECOMMISSIONING 300", "dead DEAD 500");
    assertThat(leftOut(JMX)).containsExactly("gone DECOMMISSIONED 300", "dead DEAD 0");
    assertThat(leftOut(TEXT.replaceFirst("Capacity: 2000", "Capacity: 0")))
        .contains("dn1 NO_STORAGE 100");
  }

  @Test
  void opensAReportThatIsCutAmongItsDeadNodes() throws Exception {
    String cut =
        TEXT.substring(0, TEXT.indexOf("Hostname: dead"))
            .replace("Dead datanodes (1)", "Dead datanodes (4)");

    assertThat(leftOut(cut)).contains("192.0.2.4 DEAD 0");
    assertThat(SavedReport.parse("r", cut.getBytes(UTF_8)).gaps())
        .singleElement()
        .asString()
        .contains("4 dead nodes but lists 1");
  }

  @Test
  void isDatedByTheLatestContactOfALiveNode() throws Exception {
    String report =
        TEXT.replace("Hostname: dn1", "Last contact: Tue Dec 31 23:59:59 CST 2019\nHostname: dn1")
            .replace("Hostname: dn2", "Last contact: Wed Jan 01 00:00:01 CST 2020\nHostname: dn2")
            .replace(
                "Hostname: leaving",
                "Last contact: Mon Foo 99 00:00:01 CST 2021\nHostname: leaving");

    assertThat(SavedReport.parse("r", report.getBytes(UTF_8)).asOf())
        .hasValue("2020-01-01 00:00:01 CST");
    assertThat(SavedReport.parse("r", JMX.getBytes(UTF_8)).asOf()).isEmpty();
  }

  private static Stream<String> leftOut(String report) throws InputException {
    return SavedReport.parse("r", report.getBytes(UTF_8)).leftOut().stream()
        .map(node -> node.host() + " " + node.state() + " " + node.usedBytes());
  }

  static Stream<Arguments> brokenForms() {
    return Stream.of(
        Arguments.of("", "is empty"),
        Arguments.of("DFS Used: 0 (0 B)", "lists no live DataNodes"),
        Arguments.of(JMX + JMX, "LiveNodes twice"),
        Arguments.of(
            TEXT.substring(0, TEXT.indexOf("Name: 192.0.2.3")),
            "line 5: 3 live DataNodes are announced but 2 follow"),
        Arguments.of(TEXT + TEXT, "a second list"),
        Arguments.of(
            TEXT.replace("DFS Used: 100 (", "DFS Used: -100 ("), "line 11: dfs used \"-100"),
        Arguments.of(TEXT.replace("DFS Used: 100 (", "DFS Used: 1 000 ("), "line 11: dfs used"),
        Arguments.of(
            TEXT.replace("DFS Used: 100 (", "Used: 100 ("),
            "line 7: the DataNode \"192.0.2.1:9866\" has no line \"dfs used\""),
        Arguments.of(
            TEXT.replace("Normal", "Decommissioned"), "no DataNode that is live and in service"),
        Arguments.of(JMX.substring(0, JMX.length() - 30), "line 4: the JSON is cut"),
        Arguments.of(JMX.replace("LiveNodes", "Others"), "has no LiveNodes"),
        Arguments.of(
            JMX.replace(":200}", ":2.5}"), "\"dn2:9866\" has no whole number of bytes as \"used\""),
        Arguments.of(
            "Live datanodes:\n"
                + IntStream.rangeClosed(0, 100_000)
                    .mapToObj(i -> "Name: n" + i + ":1\n")
                    .collect(Collectors.joining()),
            "more than 100000"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("brokenForms")
  void namesWhatIsWrong(String report, String cause) {
    assertThatThrownBy(() -> SavedReport.parse("r.txt", report.getBytes(UTF_8)))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("\"r.txt\"")
        .hasMessageContaining(cause);
  }

  private static String node(String name, String host, String status, long used) {
    return """
    Name: %s
    Hostname: %s
    Decommission Status : %s
    Configured Capacity: 2000 (1.95 KB)
    DFS Used: %d (some B)
    Non DFS Used: 7 (7 B)
    DFS Remaining: 1000 (1000 B)
    DFS Used%%: 5.00%%

    """
        .formatted(name, host, status, used);
  }

  private static String bean(String host, String address, String state, long used) {
    return ("'%s:9866':{'xferaddr':'%s:9866','adminState':'%s','location':'/default-rack',"
            + "'capacity':2000,'remaining':1000,'used':%d}")
        .formatted(host, address, state, used)
        .replace("'", "\\\"");
  }

  private static ClusterNode inService(String host, String address, long used) {
    return ClusterNode.named(
            host, address, 9866, NodeState.IN_SERVICE, Disk.total(2000, used, 1000))
        .onRack("/default-rack");
  }
}
