package io.hdfsentropy.cli.plan;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import io.hdfsentropy.cli.common.TextTable;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.forecast.NodeForecast;
import io.hdfsentropy.core.forecast.ScanForecast;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.page.Legend;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A plan as text, and as JSON. */
final class PlanOutput {
  private final List<GroupForecast> groups;
  private final PlanRemarks remarks;
  private final BalanceGoal goal;
  private final long blockBytes;

  PlanOutput(List<GroupForecast> groups, PlanRemarks remarks, BalanceGoal goal, long blockBytes) {
    this.groups = groups;
    this.remarks = remarks;
    this.goal = goal;
    this.blockBytes = blockBytes;
  }

  void printTo(PrintWriter out) {
    for (GroupForecast group : groups) {
      out.println(group.storageType() + " nodes: " + group.nodes().size());
      nodeTable(group).printTo(out);
      out.println();
      out.println("H/Hmax:   " + Figures.decimal(group.plan().entropyRatio(), 5) + verdict(group));
      out.println(
          "To move:  "
              + Figures.size(group.plan().bytesToMove())
              + " to reach the targets exactly");
      group
          .healthyScan()
          .ifPresent(scan -> out.println("Scan with healthy disks:          " + scan.describe()));
      group
          .modelledScan()
          .filter(scan -> group.hasTwoScans())
          .ifPresent(scan -> out.println("Scan with the reliability model:  " + scan.describe()));
      advisedCapacities(group).entrySet().stream()
          .map(PlanOutput::advice)
          .distinct()
          .forEach(out::println);
      group.notes().forEach(out::println);
      out.println();
    }
    Legend.of(groups).forEach(out::println);
    if (!remarks.lines().isEmpty()) {
      out.println();
      remarks.lines().forEach(out::println);
    }
  }

  ObjectNode toJson() {
    ObjectNode report = Json.report();
    ArrayNode list = report.putArray("groups");
    for (GroupForecast group : groups) {
      ObjectNode entry =
          list.addObject()
              .put("storageType", group.storageType())
              .put("entropyRatio", group.plan().entropyRatio())
              .put("balanced", isBalanced(group))
              .put("bytesToMove", group.plan().bytesToMove())
              .put("overflowBytes", group.overflowBytes());
      group.healthyScan().ifPresent(scan -> addScan(entry.putObject("healthyScan"), scan));
      group.modelledScan().ifPresent(scan -> addScan(entry.putObject("modelledScan"), scan));
      group.whyUnbalanced(goal, blockBytes).forEach(entry.putArray("unbalancedBecause")::add);
      group.notes().forEach(entry.putArray("notes")::add);
      ArrayNode nodes = entry.putArray("nodes");
      Map<NodeRate, Long> capacities = advisedCapacities(group);
      group.nodes().forEach(node -> addNode(nodes.addObject(), node, capacities));
    }
    remarks.addTo(report);
    return report;
  }

  private boolean isBalanced(GroupForecast group) {
    return group.meets(goal, blockBytes);
  }

  private String verdict(GroupForecast group) {
    String reasons = String.join("; ", group.whyUnbalanced(goal, blockBytes));
    if (!group.isDescribed()) {
      return isBalanced(group)
          ? ", by utilisation alone, which is even"
          : ", by utilisation alone, which is uneven: " + reasons;
    }
    return isBalanced(group)
        ? ", near enough for the balancer to move nothing"
        : ", not balanced: " + reasons;
  }

  private static TextTable nodeTable(GroupForecast group) {
    TextTable table =
        new TextTable(
            "lrrrrrrrl",
            "host",
            "MB/s",
            "full",
            "full after",
            "load",
            "used",
            "target",
            "to move",
            "");
    for (NodeForecast node : group.nodes()) {
      table.add(
          node.name(),
          node.rate().isKnown() ? Figures.megabytes(node.rate().bytesPerSecond()) : "?",
          Figures.percent(node.storage().fullness()),
          Figures.percent(node.fullnessOnTarget()),
          Figures.decimal(100 * node.load(), 3) + "%",
          Figures.size(node.storage().usage().usedBytes()),
          Figures.size(node.target().targetBytes()),
          Figures.sizeChange(-node.target().surplusBytes()),
          String.join(", ", node.remarks()));
    }
    return table;
  }

  /** Returns the capacity that suits each rate that an added node has. */
  private static Map<NodeRate, Long> advisedCapacities(GroupForecast group) {
    List<NodeStorage> storages = Lists.transform(group.nodes(), NodeForecast::storage);
    Map<NodeRate, Long> capacities = new LinkedHashMap<>();
    storages.stream()
        .filter(storage -> storage.node().state() == NodeState.ADDED)
        .map(NodeStorage::rate)
        .distinct()
        .forEach(
            rate ->
                GroupForecast.capacityFor(rate, storages)
                    .ifPresent(bytes -> capacities.put(rate, bytes)));
    return capacities;
  }

  private static String advice(Map.Entry<NodeRate, Long> capacity) {
    return "A capacity of "
        + Figures.size(capacity.getValue())
        + " suits a new node of "
        + Figures.plain(capacity.getKey().bytesPerSecond() / 1e6)
        + " MB/s: it then fills up when the cluster does.";
  }

  private static void addScan(ObjectNode entry, ScanForecast scan) {
    entry
        .put("secondsNow", scan.secondsNow())
        .put("secondsAfter", scan.secondsAfter())
        .put("gain", scan.gain());
  }

  private static void addNode(ObjectNode entry, NodeForecast node, Map<NodeRate, Long> capacities) {
    ClusterNode names = node.storage().node();
    entry
        .put("host", names.host())
        .put("address", names.ipAddress())
        .put("port", names.port())
        .put("capacityBytes", node.storage().capacityBytes())
        .put("usedBytes", node.storage().usage().usedBytes())
        .put("fullness", node.storage().fullness())
        .put("fullnessAfter", node.fullnessOnTarget())
        .put("load", node.load())
        .put("targetBytes", node.target().targetBytes());
    node.remarks().forEach(entry.putArray("remarks")::add);
    if (node.rate().isKnown()) {
      entry
          .put("rateMbPerS", node.rate().bytesPerSecond() / 1e6)
          .put("source", node.rate().source().word)
          .put("reliability", node.rate().reliability());
    }
    if (names.state() == NodeState.ADDED && capacities.containsKey(node.rate())) {
      entry.put("advisedCapacityBytes", capacities.get(node.rate()));
    }
  }
}
