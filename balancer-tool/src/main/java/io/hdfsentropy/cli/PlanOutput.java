package io.hdfsentropy.cli;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.plan.GroupForecast;
import io.hdfsentropy.core.plan.Legend;
import io.hdfsentropy.core.plan.NodeForecast;
import io.hdfsentropy.core.plan.PlannedNode;
import io.hdfsentropy.core.plan.ScanForecast;
import io.hdfsentropy.core.plan.Sizing;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.Json;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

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
      advice(group).forEach(out::println);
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
      List<PlannedNode> staying = staying(group);
      group.nodes().forEach(node -> addNode(nodes.addObject(), node, staying));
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
          node.node()
              .disks()
              .map(disks -> Figures.decimal(disks.bytesPerSecond() / 1e6, 0))
              .orElse("?"),
          Figures.percent(node.space().fullness()),
          Figures.percent(node.fullnessOnTarget()),
          Figures.decimal(100 * node.load(), 3) + "%",
          Figures.size(node.space().usedBytes()),
          Figures.size(node.target().targetBytes()),
          Figures.sizeChange(-node.target().surplusBytes()),
          String.join(", ", node.remarks()));
    }
    return table;
  }

  /** One line for each kind of new disks. */
  private static Set<String> advice(GroupForecast group) {
    List<PlannedNode> staying = staying(group);
    Set<String> lines = new LinkedHashSet<>();
    for (NodeForecast node : group.nodes()) {
      node.node()
          .disks()
          .filter(disks -> node.node().change() == PlannedNode.Change.ADDED)
          .ifPresent(
              disks ->
                  Sizing.capacityFor(disks, staying)
                      .ifPresent(
                          bytes ->
                              lines.add(
                                  "A capacity of "
                                      + Figures.size(bytes)
                                      + " suits a new node of "
                                      + Figures.plain(disks.bytesPerSecond() / 1e6)
                                      + " MB/s: it then fills up when the cluster does.")));
    }
    return lines;
  }

  private static List<PlannedNode> staying(GroupForecast group) {
    return group.nodes().stream()
        .map(NodeForecast::node)
        .filter(node -> node.change() == PlannedNode.Change.NONE)
        .collect(toImmutableList());
  }

  private static void addScan(ObjectNode entry, ScanForecast scan) {
    entry
        .put("secondsNow", scan.secondsNow())
        .put("secondsAfter", scan.secondsAfter())
        .put("gain", scan.gain());
  }

  private static void addNode(ObjectNode entry, NodeForecast node, List<PlannedNode> staying) {
    entry
        .put("host", node.space().host())
        .put("address", node.space().ipAddress())
        .put("port", node.space().port())
        .put("capacityBytes", node.space().capacityBytes())
        .put("usedBytes", node.space().usedBytes())
        .put("fullness", node.space().fullness())
        .put("fullnessAfter", node.fullnessOnTarget())
        .put("load", node.load())
        .put("targetBytes", node.target().targetBytes());
    node.remarks().forEach(entry.putArray("remarks")::add);
    node.node()
        .disks()
        .ifPresent(
            disks -> {
              entry
                  .put("rateMbPerS", disks.bytesPerSecond() / 1e6)
                  .put("reliability", disks.reliability());
              if (node.node().change() == PlannedNode.Change.ADDED) {
                Sizing.capacityFor(disks, staying)
                    .ifPresent(bytes -> entry.put("advisedCapacityBytes", bytes));
              }
            });
  }
}
