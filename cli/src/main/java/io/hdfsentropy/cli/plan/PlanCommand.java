package io.hdfsentropy.cli.plan;

import static com.google.common.base.Preconditions.checkArgument;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.cli.common.JsonSubcommand;
import io.hdfsentropy.cli.nodes.NodeListing;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.forecast.Cautions;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.HostPattern;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.text.ContentException;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.UserFiles;
import io.hdfsentropy.support.page.ClusterPage;
import io.hdfsentropy.support.settings.InvalidSettingException;
import io.hdfsentropy.support.settings.Setting;
import io.hdfsentropy.support.settings.Settings;
import io.hdfsentropy.support.settings.Units;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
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
public final class PlanCommand extends JsonSubcommand {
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

  @Option(
      names = "--reliability",
      paramLabel = "age|off",
      description = "Whether old disks count as slower. Default: dfs.entropy.reliability.")
  @Nullable String reliability;

  @Option(names = "--html", paramLabel = "FILE", description = "Also write a page with charts.")
  @Nullable String html;

  @Override
  public Integer call() throws IOException {
    refuseToOverwriteAnInput();
    RateTable table =
        environment()
            .disks(disks, flagOrSetting("--reliability", reliability, Settings.RELIABILITY));
    if (report == null) {
      requireCluster();
    }
    double fullness = flagOrSetting("--max-fullness", maxFullness, Settings.MAX_FULLNESS);
    NodeListing listing = environment().nodes(report);
    ListMultimap<String, NodeStorage> nodes =
        MultimapBuilder.treeKeys().arrayListValues().build(listing.storages(table, fullness));
    try {
      removed.forEach(hosts -> markRemoved(nodes, hosts));
      added.forEach(spec -> new NewNodes(spec).addTo(nodes, table, fullness, today()));
    } catch (IllegalArgumentException e) {
      throw misuse(UserText.causeOf(e));
    }
    List<GroupForecast> groups = GroupForecast.of(nodes, environment().replication());
    PlanRemarks remarks = new PlanRemarks(table, listing, groups);
    if (report != null) {
      remarks.noteUnusedTypes();
    }

    if (!removed.isEmpty()) {
      remarks.warnIfFewerNodesThan(environment().replication());
    }
    remarks.warnOf(Cautions.of(table, groups, fullness, environment().nodeManagerLimit()));
    PlanOutput output = new PlanOutput(groups, remarks, goal(), blockBytes());
    if (html != null) {
      UserFiles.write(html, page(listing, remarks, groups));
    }
    if (json) {
      print(output.toJson());
    } else {
      listing.asOf().ifPresent(time -> out().println("The report is of " + time + "."));
      output.printTo(out());
    }
    return OK;
  }

  private void markRemoved(ListMultimap<String, NodeStorage> nodes, String hosts) {
    HostPattern pattern;
    try {
      pattern = HostPattern.parse(hosts.trim());
    } catch (ContentException e) {
      throw misuse(quote(hosts.trim()) + " " + e.getMessage());
    }
    Predicate<NodeStorage> isMeant = storage -> pattern.matches(storage.node().address());
    checkArgument(
        nodes.values().stream().anyMatch(isMeant),
        "--remove %s matches no node in service",
        quote(hosts));
    for (List<NodeStorage> group : Multimaps.asMap(nodes).values()) {
      group.replaceAll(
          storage -> isMeant.test(storage) ? storage.with(NodeState.REMOVED) : storage);
    }
  }

  private String page(NodeListing listing, PlanRemarks remarks, List<GroupForecast> groups)
      throws IOException {
    boolean isLive = report == null;
    return ClusterPage.render(
        isLive
            ? environment().cluster().name()
            : "a saved report, in which all storage counts as DISK",
        isLive
            ? Optional.of(Instant.now().truncatedTo(ChronoUnit.SECONDS).toString())
            : listing.asOf(),
        remarks.lines(),
        groups,
        Optional.empty());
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

  private <T> T flagOrSetting(String flag, @Nullable String value, Setting<T> setting) {
    if (value == null) {
      return environment().setting(setting);
    }
    try {
      return setting.parse(flag, value);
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
    return environment().hadoopSetting("dfs.blocksize").flatMap(Units::size).orElse(128L << 20);
  }
}
