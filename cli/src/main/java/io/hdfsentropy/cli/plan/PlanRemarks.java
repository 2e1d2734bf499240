package io.hdfsentropy.cli.plan;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.hdfsentropy.cli.nodes.NodeListing;
import io.hdfsentropy.cli.nodes.Omissions;
import io.hdfsentropy.cli.nodes.RowMatches;
import io.hdfsentropy.core.forecast.Caution;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.forecast.NodeForecast;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What {@code plan} says of the cluster as a whole, beside its figures. */
final class PlanRemarks {
  private final RateTable table;
  private final NodeListing listing;
  private final List<GroupForecast> groups;
  private final RowMatches matches;
  private final Omissions omissions;
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  PlanRemarks(RateTable table, NodeListing listing, List<GroupForecast> groups) {
    this.table = table;
    this.listing = listing;
    this.groups = groups;
    matches =
        new RowMatches(
            table,
            listing,
            storages()
                .filter(storage -> storage.node().state() == NodeState.ADDED)
                .collect(toImmutableList()));
    omissions = new Omissions(listing, groups);
    notes.addAll(omissions.notes());
    noteAvoidedDisks();
    if (table.rowCount() > 0) {
      notes.addAll(matches.notes());
    } else if (listing.measured().isEmpty()) {
      notes.add("There is no disks file; give one with --disks FILE to see what would be gained.");
    }
    if (!table.ignoredColumns().isEmpty()) {
      notes.add(
          "Ignored columns of the disks file: "
              + quote(String.join(", ", table.ignoredColumns()))
              + ".");
    }
  }

  /** Notes the rows for other storage types than DISK, which a saved report cannot use. */
  void noteUnusedTypes() {
    if (table.rows().stream()
        .map(row -> row.storageType().orElse(Disk.DEFAULT_TYPE))
        .anyMatch(type -> !type.equals(Disk.DEFAULT_TYPE))) {
      notes.add(
          "A saved report does not tell storage types apart, so all bytes count as DISK and the"
              + " rows for other types go unused; plan a tiered cluster live.");
    }
  }

  void warnIfFewerNodesThan(int replicas) {
    long left = nodesThatStay();
    if (left < replicas) {
      warnings.add(
          "--remove leaves "
              + Figures.count(left, "node")
              + " for "
              + Figures.count(replicas, "replica")
              + " of each block (dfs.replication). A node holds one at most, so decommissioning"
              + " would not finish.");
    }
  }

  void warnOf(List<Caution> cautions) {
    cautions.forEach(caution -> warnings.add(caution.sentences()));
  }

  /** The notes, and then the warnings. */
  ImmutableList<String> lines() {
    return ImmutableList.<String>builder()
        .addAll(notes)
        .addAll(Lists.transform(warnings, warning -> "Warning: " + warning))
        .build();
  }

  void addTo(ObjectNode report) {
    listing.asOf().ifPresent(time -> report.put("asOf", time));
    ArrayNode leftOut = report.putArray("leftOut");
    for (ClusterNode node : listing.leftOut()) {
      leftOut
          .addObject()
          .put("host", node.host())
          .put("address", node.ipAddress())
          .put("port", node.port())
          .put("reason", Figures.word(node.state()))
          .put("usedBytes", node.usedBytes());
    }
    report.put("leavingBytes", omissions.leavingBytes()).put("roomBytes", omissions.roomBytes());
    ArrayNode rows = report.putArray("unmatchedRows");
    matches
        .unmatchedRows()
        .forEach(row -> rows.addObject().put("line", row.line()).put("pattern", row.hostText()));
    notes.forEach(report.putArray("notes")::add);
    warnings.forEach(report.putArray("warnings")::add);
  }

  private void noteAvoidedDisks() {
    long avoided =
        listing.measured().values().stream().mapToLong(node -> node.avoidedDisks.size()).sum();
    if (avoided > 0) {
      notes.add(
          "Sick or drained: "
              + Figures.count(avoided, "disk")
              + ", which hdfs entropy status names. The figures leave out those that are drained"
              + " or failing, with their bytes, unless the node has no other disk of that type."
              + " A slow one counts at its healthy rate.");
    }
  }

  private long nodesThatStay() {
    return storages()
        .map(NodeStorage::node)
        .filter(node -> node.state() != NodeState.REMOVED)
        .map(ClusterNode::address)
        .distinct()
        .count();
  }

  private Stream<NodeStorage> storages() {
    return groups.stream().flatMap(group -> group.nodes().stream()).map(NodeForecast::storage);
  }
}
