package io.hdfsentropy.cli.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.cli.common.JsonSubcommand;
import io.hdfsentropy.cli.common.TextTable;
import io.hdfsentropy.cli.nodes.NodeListing;
import io.hdfsentropy.cli.nodes.Omissions;
import io.hdfsentropy.cli.nodes.RowMatches;
import io.hdfsentropy.core.forecast.Caution;
import io.hdfsentropy.core.forecast.Cautions;
import io.hdfsentropy.core.model.NodeNames;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.RateRow;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description =
        "Print the disks file's rows as understood. With a cluster or a report, also the rows that"
            + " match no node, and the nodes that no row matches.",
    footer = {"", "Example:", "  hdfs entropy disks check disks.csv"})
final class DisksCheckCommand extends JsonSubcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "- for standard input. Default: dfs.entropy.disks.file.")
  @Nullable String file;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Take the nodes from a saved report instead of the cluster.")
  @Nullable String report;

  @Override
  public Integer call() throws IOException {
    RateTable table = environment().disks(file);
    if (table.rowCount() == 0) {
      throw new IOException(
          "there is no "
              + Settings.DISKS_FILE.defaultValue()
              + " in $HADOOP_CONF_DIR; name a FILE");
    }
    Optional<NodeListing> listing = nodesAtHand();
    Optional<RowMatches> matches =
        listing.map(nodes -> new RowMatches(table, nodes, ImmutableList.of()));
    List<String> notes = new ArrayList<>();
    listing.ifPresent(nodes -> notes.addAll(Omissions.leftOutNotes(nodes)));
    matches.ifPresent(found -> notes.addAll(found.notes()));
    Optional<String> warning = Cautions.ofMissingHours(table).map(Caution::sentences);
    if (json) {
      ObjectNode result = toJson(table, matches);
      notes.forEach(result.putArray("notes")::add);
      warning.ifPresent(result.putArray("warnings")::add);
      print(result);
    } else {
      printRows(table, matches);
      listing.ifPresent(nodes -> matches.ifPresent(found -> printAssumed(found, nodes.names())));
      notes.forEach(out()::println);
      warning.ifPresent(text -> out().println("Warning: " + text));
    }
    return OK;
  }

  /** The file can be checked without a cluster, so one that cannot be asked is no failure. */
  private Optional<NodeListing> nodesAtHand() throws IOException {
    if (report != null) {
      return Optional.of(environment().nodes(report));
    }
    try {
      return Optional.of(environment().nodes(null));
    } catch (IOException | IllegalArgumentException e) {
      err()
          .println(
              "The rows are not matched against nodes: "
                  + UserText.causeOf(e)
                  + ". To match them against a saved report, give --report FILE.");
      return Optional.empty();
    }
  }

  private void printRows(RateTable table, Optional<RowMatches> matches) {
    TextTable text =
        new TextTable(
            "rllrrrrrrrl",
            "line",
            "host",
            "type",
            "MB/s",
            "hours today",
            "life",
            "reliability",
            "weight",
            "max tasks",
            "link Gb/s",
            matches.isPresent() ? "nodes" : "");
    for (RateRow row : table.rows()) {
      NodeRate disks = row.rateOn(today());
      text.add(
          String.valueOf(row.line()),
          row.hostText(),
          row.storageType().orElse("any"),
          row.statesRate() ? Figures.plain(disks.diskBytesPerSecond() / 1e6) : "measured",
          Figures.plain(disks.powerOnHours()),
          Figures.plain(disks.lifeHours()),
          Figures.percent(disks.reliability()),
          Figures.plain(disks.weight()),
          disks.maxTasks().isPresent() ? String.valueOf(disks.maxTasks().getAsInt()) : "auto",
          disks.linkBytesPerSecond().isPresent()
              ? Figures.gigabits(disks.linkBytesPerSecond().getAsDouble())
              : "auto",
          matches
              .map(
                  found ->
                      found.nodeCount(row) > 0 ? String.valueOf(found.nodeCount(row)) : "unmatched")
              .orElse(""));
    }
    text.printTo(out());
    table.ignoredColumns().forEach(column -> out().println("Ignored column: " + quote(column)));
  }

  private void printAssumed(RowMatches matches, NodeNames names) {
    for (NodeStorage storage : matches.assumed()) {
      out()
          .println(
              (matches.hasRow(storage)
                      ? "Its row has no rate and it is not measured"
                      : "No row matches")
                  + ", so its disks are assumed: "
                  + quote(names.of(storage.node()))
                  + ", "
                  + storage.storageType());
    }
  }

  private static ObjectNode toJson(RateTable table, Optional<RowMatches> matches) {
    ObjectNode result = Json.report();
    ArrayNode rows = result.putArray("rows");
    for (RateRow row : table.rows()) {
      NodeRate disks = row.rateOn(today());
      ObjectNode entry =
          rows.addObject()
              .put("line", row.line())
              .put("host", row.hostText())
              .put("storageType", row.storageType().orElse(null))
              .put(
                  "rateMbPerS",
                  row.statesRate() ? Double.valueOf(disks.diskBytesPerSecond() / 1e6) : null)
              .put("powerOnHours", disks.powerOnHours())
              .put("lifeHours", disks.lifeHours())
              .put("reliability", disks.reliability())
              .put("weight", disks.weight());
      disks
          .linkBytesPerSecond()
          .ifPresent(link -> entry.put("linkGbitPerS", link / Figures.BYTES_PER_GBIT));
      disks.maxTasks().ifPresent(tasks -> entry.put("maxTasks", tasks));
      matches.ifPresent(found -> entry.put("matchedNodes", found.nodeCount(row)));
    }
    table.ignoredColumns().forEach(result.putArray("ignoredColumns")::add);
    matches.ifPresent(
        found -> {
          addNodes(result.putArray("assumedNodes"), found.assumed());
          addNodes(result.putArray("undescribedNodes"), found.undescribed());
        });
    return result;
  }

  private static void addNodes(ArrayNode list, List<NodeStorage> nodes) {
    for (NodeStorage storage : nodes) {
      list.addObject()
          .put("host", storage.node().host())
          .put("address", storage.node().ipAddress())
          .put("port", storage.node().port())
          .put("storageType", storage.storageType());
    }
  }
}
