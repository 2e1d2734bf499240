package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import io.hdfsentropy.cluster.GroupMember;
import io.hdfsentropy.core.disks.DiskSpec;
import io.hdfsentropy.core.plan.Cautions;
import io.hdfsentropy.core.plan.GroupForecast;
import io.hdfsentropy.core.plan.PlannedNode;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.settings.HadoopSettings;
import io.hdfsentropy.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What the operator should know about a plan, and about how it came about. */
final class PlanNotes {
  private PlanNotes() {}

  static void printAssumptions(ClusterSnapshot snapshot, BalanceJob job, Console console) {
    for (NodeFilter filter : Arrays.asList(job.members, job.sources, job.targets)) {
      filter.warningAbout(snapshot.nodes().values()).ifPresent(console::line);
    }
    for (GroupPlan group : snapshot.plans()) {
      if (!group.group.isDescribed() && job.flags.objective == BalancerFlags.Objective.ENTROPY) {
        console.line(
            group.type() + ": no disks file describes these nodes, so utilisation is evened out");
      }
      printNodes(
          group,
          "assumed to have the median disks, as no row matches them",
          i -> group.group.members().get(i).disks().map(DiskSpec::assumed).orElse(false),
          console);
    }
    if (!job.isForHeat()) {
      printCautions(snapshot, job, console);
    }
  }

  private static void printCautions(ClusterSnapshot snapshot, BalanceJob job, Console console) {
    ListMultimap<String, PlannedNode> byType = MultimapBuilder.treeKeys().arrayListValues().build();
    for (GroupPlan group : snapshot.plans()) {
      for (GroupMember member : group.group.members()) {
        byType.put(
            group.type().name(),
            PlannedNode.of(member.space(), member.disks(), PlannedNode.Change.NONE));
      }
    }
    double fullness = job.limits.maxFullness;
    Cautions.of(
            job.disks,
            GroupForecast.of(byType, fullness),
            fullness,
            HadoopSettings.nodeManagerLimit(job.conf))
        .forEach(caution -> console.line("Warning: " + caution.sentences()));
  }

  static void printBalance(ClusterSnapshot snapshot, Console console) {
    for (GroupPlan group : snapshot.plans()) {
      console.line(
          String.format(
              Locale.ROOT,
              "%s: %d nodes, H/Hmax %.5f, %s from the targets",
              group.type(),
              group.plan.nodes().size(),
              group.unrestricted.entropyRatio(),
              Figures.size(group.plan.bytesToMove())));
    }
  }

  static void printCaps(ClusterSnapshot snapshot, Console console) {
    for (GroupPlan group : snapshot.plans()) {
      printNodes(
          group,
          "capped by " + Settings.MAX_FULLNESS.name(),
          i -> group.plan.nodes().get(i).capped(),
          console);
    }
  }

  static void printHeat(HotBlocks hot, Console console) {
    console.line(
        hot.count() == 0
            ? "No file has been read in each of the last two periods ("
                + Settings.HEAT_PERIOD.name()
                + ")"
            : hot.count() + " blocks have lasting heat");
  }

  static String busiestNode(HeatPlan.Group group) {
    return group.type
        + ": the busiest node has "
        + Figures.decimal(group.ledger.highestRelativeLoad(), 2)
        + " times the mean request load";
  }

  /** Names the group's nodes to which something applies, if there are any. */
  private static void printNodes(
      GroupPlan group, String what, IntPredicate applies, Console console) {
    List<String> names =
        IntStream.range(0, group.plan.nodes().size())
            .filter(applies)
            .mapToObj(i -> quote(group.hostName(i)))
            .sorted()
            .collect(toImmutableList());
    if (!names.isEmpty()) {
      console.line(group.type() + ": " + what + ": " + UserText.some(names));
    }
  }
}
