package io.hdfsentropy.balancer.report;

import static java.util.Comparator.comparingLong;

import io.hdfsentropy.balancer.namenode.KeptBlocks;
import io.hdfsentropy.balancer.namenode.Nameservice;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.balancer.plan.GroupPlan;
import io.hdfsentropy.balancer.plan.HeatPlan;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.Loads;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Prints what a run would do. */
public final class DryRun {
  private static final String ROW = "%-32s %12s %12s %8s %13s";

  private final BalancerOptions options;
  private final Console console;

  public DryRun(BalancerOptions options, Console console) {
    this.options = options;
    this.console = console;
  }

  public void print(Nameservice nameservice, KeptBlocks keptBlocks) throws IOException {
    ClusterSnapshot snapshot = ClusterSnapshot.of(nameservice, options);
    console.line("Plan for " + nameservice.uri + "; nothing is moved");
    PlanNotes.printAssumptions(snapshot, options, console);
    if (options.isForHeat()) {
      printHeat(new HeatPlan(nameservice, snapshot, keptBlocks));
    } else {
      printBytes(snapshot);
    }
  }

  private void printHeat(HeatPlan plan) {
    PlanNotes.printHeat(plan.hot, console);
    for (HeatPlan.Group group : plan.groups) {
      console.line(
          PlanNotes.busiestNode(group)
              + ", and "
              + Figures.decimal(group.highestRelativeLoadAfter, 2)
              + " after moving "
              + Figures.size(group.bytesToMove));
    }
  }

  private void printBytes(ClusterSnapshot snapshot) {
    List<GroupPlan> unbalanced = snapshot.unbalanced();
    for (GroupPlan group : snapshot.plans()) {
      BalancePlan run = group.quotas().firstPart();
      printNodes(group, run);
      String now = group.type + ": H/Hmax " + Figures.decimal(group.unrestricted.entropyRatio(), 5);
      console.line(
          unbalanced.contains(group)
              ? String.format(
                  Locale.ROOT,
                  "%s now, %.5f after; %s to move, in %s at best",
                  now,
                  run.entropyRatioOnTarget(),
                  Figures.size(run.bytesToMove()),
                  Figures.time(estimateSeconds(group, run)))
              : now + "; a run would move nothing");
    }
    PlanNotes.printCaps(snapshot, console);
  }

  private void printNodes(GroupPlan group, BalancePlan run) {
    Loads loads = group.plan.loads();
    List<NodeTarget> nodes = group.plan.nodes();
    console.line(String.format(Locale.ROOT, ROW, group.type, "now", "target", "load", "to move"));
    IntStream.range(0, nodes.size())
        .boxed()
        .sorted(comparingLong(i -> -nodes.get(i).surplusBytes()))
        .forEachOrdered(
            i ->
                printNode(
                    group.storages.get(i), nodes.get(i), run.nodes().get(i).surplusBytes(), loads));
  }

  private void printNode(NodeStorage storage, NodeTarget node, long leavingBytes, Loads loads) {
    console.line(
        String.format(
            Locale.ROOT,
            ROW,
            UserText.oneLine(storage.node().host()) + ":" + storage.node().port(),
            Figures.size(node.usage().usedBytes()),
            Figures.size(node.targetBytes()),
            String.format(Locale.ROOT, "%.3f%%", 100 * loads.loadOf(node.usage())),
            Figures.sizeChange(-leavingBytes)));
  }

  /** Takes the longer of the busiest target's writes, and all nodes' reads and writes. */
  private double estimateSeconds(GroupPlan group, BalancePlan run) {
    double totalRate = 0;
    double seconds = 0;
    for (int i = 0; i < group.plan.nodes().size(); i++) {
      double rate = bytesPerSecondOf(group.storages.get(i));
      totalRate += rate;
      seconds = Math.max(seconds, -run.nodes().get(i).surplusBytes() / rate);
    }
    return Math.max(seconds, 2.0 * run.bytesToMove() / totalRate);
  }

  private double bytesPerSecondOf(NodeStorage storage) {
    double allowed =
        (double)
            Math.min(
                options.limits.bytesPerSecondPerNode,
                options.pace.fixedBytesPerSecond.orElse(Long.MAX_VALUE));
    return storage.rate().isKnown()
        ? Math.min(allowed, storage.rate().effectiveBytesPerSecond())
        : allowed;
  }
}
