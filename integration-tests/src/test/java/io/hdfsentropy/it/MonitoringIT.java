package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import io.hdfsentropy.testbed.Checkout;
import io.hdfsentropy.testbed.DiskMonitors;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The shipped alert rules and dashboard. */
class MonitoringIT {
  private static final Path ALERTS = Checkout.file("conf/monitoring/hdfs-entropy-alerts.yml");
  private static final Path DASHBOARD =
      Checkout.file("conf/monitoring/hdfs-entropy-dashboard.json");

  /** A metric's name, or a pattern that stands for it under every storage type. */
  private static final Pattern NAME = Pattern.compile("hdfs_entropy_(\\.\\+|\\(\\.\\+\\))?\\w+");

  private static final Pattern LABEL = Pattern.compile("(?:\\$labels\\.|\\{\\{)(\\w+)");

  @Test
  @Tag("every-release")
  @EnabledOnOs(OS.LINUX)
  void everyNameAndLabelIsServedAtProm(@TempDir Path sys) throws Exception {
    String shipped = Files.readString(ALERTS) + Files.readString(DASHBOARD);
    List<String> names =
        NAME.matcher(shipped).results().map(MatchResult::group).distinct().toList();
    List<String> labels =
        LABEL
            .matcher(shipped)
            .results()
            .map(match -> match.group(1))
            .filter(label -> !label.equals("storage_type"))
            .distinct()
            .toList();
    assertThat(names).hasSizeGreaterThan(25);
    assertThat(labels).isNotEmpty();

    // The daemons share a JVM, so the NameNode serves the DataNode's metrics too.
    try (TestCluster cluster =
            cluster()
                .withProduct()
                .nodes(1, Hardware.fast())
                .set("hadoop.prometheus.endpoint.enabled", true)
                .start();
        DiskMonitors monitors = new DiskMonitors(cluster, sys)) {
      monitors.startOn(cluster.nodes());

      await()
          .atMost(TestCluster.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          .untilAsserted(
              () -> {
                DefaultMetricsSystem.instance().publishMetricsNow();
                List<String> served =
                    Http.get(cluster, "/prom")
                        .body()
                        .lines()
                        .filter(line -> line.startsWith("hdfs_entropy_"))
                        .toList();
                assertThat(names)
                    .as("names that are not served")
                    .filteredOn(
                        name -> served.stream().noneMatch(line -> line.matches(name + "\\{.*")))
                    .isEmpty();
                assertThat(labels)
                    .allMatch(
                        label -> served.stream().anyMatch(line -> line.contains(label + "=\"")));
              });
    }
  }

  @Test
  @Tag("promtool")
  void alertsAreValidAndFireWhenTheyShould() throws Exception {
    promtool("check", "rules", ALERTS.toString());
    promtool(
        "test",
        "rules",
        Checkout.file("integration-tests/src/test/resources/io/hdfsentropy/it/alerts-test.yml")
            .toString());
  }

  @Test
  @Tag("promtool")
  void dashboardsQueriesAreValid(@TempDir Path folder) throws Exception {
    ObjectNode file = JsonNodeFactory.instance.objectNode();
    ArrayNode rules = file.putArray("groups").addObject().put("name", "panels").putArray("rules");
    for (String query : new ObjectMapper().readTree(DASHBOARD.toFile()).findValuesAsText("expr")) {
      rules
          .addObject()
          .put("record", "query" + rules.size())
          .put("expr", query.replace("$__rate_interval", "1m"));
    }
    assertThat(rules).isNotEmpty();

    // JSON is YAML too.
    promtool(
        "check",
        "rules",
        Files.writeString(folder.resolve("rules.yml"), file.toString()).toString());
  }

  private static void promtool(String... args) throws Exception {
    Process process =
        new ProcessBuilder(Lists.asList("promtool", args)).redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
  }
}
