package io.hdfsentropy.cli;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ListMultimap;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.page.ClusterPage;
import io.hdfsentropy.core.plan.GroupForecast;
import io.hdfsentropy.core.plan.NodeSpace;
import io.hdfsentropy.core.plan.PlannedNode;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.settings.InvalidSettingException;
import io.hdfsentropy.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "plan",
    description =
        "Show each node's load and target, and what balancing would gain. Nothing is changed.",
    sortOptions = false,
    footer = {
      "",
      "Example:",
      "  hdfs dfsadmin -report > report.txt",
      "  hdfs entropy plan --report report.txt --disks disks.csv --html plan.html",
      "  hdfs entropy plan --add new,rate=2400,count=4 --remove 'old-*'"
    })
final class PlanVerb extends ReportingVerb {
  @Option(
      names = "--report",
      paramLabel = "FILE",
      description =
          "Saved text of hdfs dfsadmin -report, or JSON of a NameNode's /jmx; - for standard input."
              + " Default: ask the cluster, as a superuser.")
  @Nullable String report;

  @Option(
      names = "--disks",
      paramLabel = "FILE",
      description = "The disks file. Default: dfs.entropy.disks.file.")
  @Nullable String disks;

  @Option(
      names = "--add",
      paramLabel = NewNodes.SYNTAX,
      description = "Try new nodes. " + NewNodes.KEYS)
  List<String> added = new ArrayList<>();

  @Option(
      names = "--remove",
      paramLabel = "HOST",
      split = ",",
      description = "Try without these nodes: a name, an address or a glob.")
  List<String> removed = new ArrayList<>();

  @Option(
      names = "--max-fullness",
      paramLabel = "PERCENT",
      description = "Default: dfs.entropy.max-fullness.")
  @Nullable String maxFullness;

  @Option(names = "--html", paramLabel = "FILE", description = "Also write a page with charts.")
  @Nullable String html;

  @Override
  public Integer call() throws IOException {
    refuseToOverwriteAnInput();
    DiskTable table = environment().disks(disks);
    if (report == null) {
      requireCluster();
    }
    double fullness = fullness();
    ListMultimap<String, PlannedNode> nodes =
        PlannedNode.describe(environment().nodes(report), table, today());
    try {
      removed.forEach(hosts -> RemovedNodes.markIn(nodes, hosts));
      added.forEach(spec -> new NewNodes(spec).addTo(nodes, table, today()));
    } catch (IllegalArgumentException e) {
      throw misuse(UserText.causeOf(e));
    }
    List<GroupForecast> groups = GroupForecast.of(nodes, fullness);
    PlanOutput output = new PlanOutput(groups, goal(), blockBytes());
    warnOf(table, groups);
    if (html != null) {
      String source =
          report == null
              ? environment().cluster().name()
              : "a saved report, in which all storage counts as DISK";
      UserFiles.write(html, ClusterPage.render(source, Instant.now(), groups, Optional.empty()));
    }
    if (json) {
      print(output.toJson());
    } else {
      output.printTo(out());
    }
    return OK;
  }

  private void warnOf(DiskTable table, List<GroupForecast> groups) {
    if (!table.ignoredColumns().isEmpty()) {
      err()
          .println(
              "Ignored columns of the disks file: "
                  + quote(String.join(", ", table.ignoredColumns())));
    }
    if (table.rowCount() > 0 && groups.stream().noneMatch(GroupForecast::isDescribed)) {
      err()
          .println(
              "No row of the disks file matches any node; \"disks check\" shows the nodes' names");
    }
    if (report != null && hasRowsForOtherTypes(table)) {
      err()
          .println(
              "A saved report does not tell storage types apart, so all bytes count as DISK and the"
                  + " rows for other types go unused; plan a tiered cluster live");
    }
  }

  private static boolean hasRowsForOtherTypes(DiskTable table) {
    return table.rows().stream()
        .map(row -> row.storageType().orElse(NodeSpace.DEFAULT_TYPE))
        .anyMatch(type -> !type.equals(NodeSpace.DEFAULT_TYPE));
  }

  private void requireCluster() {
    try {
      environment().cluster();
    } catch (IOException e) {
      throw misuse(UserText.causeOf(e) + "; or give --report FILE");
    }
  }

  private void refuseToOverwriteAnInput() throws IOException {
    if ("-".equals(html)) {
      throw misuse("--html needs the name of a file");
    }
    for (String input : Arrays.asList(report, disks)) {
      if (html != null
          && input != null
          && new File(html).exists()
          && new File(input).exists()
          && Files.isSameFile(Paths.get(html), Paths.get(input))) {
        throw misuse("--html would overwrite the input " + quote(input));
      }
    }
  }

  private double fullness() {
    if (maxFullness == null) {
      return environment().setting(Settings.MAX_FULLNESS);
    }
    try {
      return Settings.MAX_FULLNESS.parse("--max-fullness", maxFullness);
    } catch (InvalidSettingException e) {
      throw misuse(UserText.causeOf(e));
    }
  }

  private BalanceGoal goal() {
    return BalanceGoal.of(
        OptionalDouble.empty(),
        OptionalDouble.empty(),
        environment().setting(Settings.BALANCER_ALPHA));
  }

  private long blockBytes() {
    return environment().hadoopSetting("dfs.blocksize").flatMap(Sizes::parse).orElse(128L << 20);
  }
}
