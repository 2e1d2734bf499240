package io.hdfsentropy.balancer.report;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import io.hdfsentropy.balancer.options.BalancerFlags;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.balancer.options.NodeFilter;
import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.balancer.plan.GroupPlan;
import io.hdfsentropy.balancer.plan.HeatPlan;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.forecast.Cautions;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.heat.HotBlocks;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.settings.HadoopSettings;
import io.hdfsentropy.support.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What the operator should know about a plan, and about how it came about. */
public final class PlanNotes {
  private PlanNotes() {}

  public static void printAssumptions(
      ClusterSnapshot snapshot, BalancerOptions options, Console console) {
    for (NodeFilter filter : Arrays.asList(options.members, options.sources, options.targets)) {
      filter.warningAbout(snapshot.nodes().values()).ifPresent(console::line);
    }
    for (GroupPlan group : snapshot.plans()) {
      if (!group.storages.get(0).rate().isKnown()
          && options.flags.objective == BalancerFlags.Objective.ENTROPY) {
        console.line(
            group.type
                + ": no disks file describes these nodes and none is measured, so utilisation is"
                + " evened out");
      }
      printNodes(
          group,
          "assumed to have the median disks, as no row matches them with a rate and they are not"
              + " measured",
          i -> group.storages.get(i).rate().isAssumed(),
          console);
    }
    if (!options.isForHeat()) {
      printCautions(snapshot, options, console);
    }
  }

  private static void printCautions(
      ClusterSnapshot snapshot, BalancerOptions options, Console console) {
    ListMultimap<String, NodeStorage> byType = MultimapBuilder.treeKeys().arrayListValues().build();
    snapshot.plans().forEach(group -> byType.putAll(group.type, group.storages));
    Cautions.of(
            options.disksFile(),
            GroupForecast.of(byType, options.limits.replication),
            options.limits.maxFullness,
            HadoopSettings.nodeManagerLimit(options.conf))
        .forEach(caution -> console.line("Warning: " + caution.sentences()));
  }

  public static void printBalance(ClusterSnapshot snapshot, Console console) {
    for (GroupPlan group : snapshot.plans()) {
      console.line(
          String.format(
              Locale.ROOT,
              "%s: %d nodes, H/Hmax %.5f, %s from the targets",
              group.type,
              group.plan.nodes().size(),
              group.unrestricted.entropyRatio(),
              Figures.size(group.plan.bytesToMove())));
    }
  }

  public static void printCaps(ClusterSnapshot snapshot, Console console) {
    for (GroupPlan group : snapshot.plans()) {
      printNodes(
          group,
          "capped to keep room below " + Settings.MAX_FULLNESS.name(),
          i -> group.plan.nodes().get(i).capped(),
          console);
      printNodes(
          group,
          "held back since a node holds one replica of a block, and a rack never all",
          i -> group.plan.nodes().get(i).limit() == NodeTarget.Limit.RULES,
          console);
    }
  }

  public static void printHeat(HotBlocks hot, Console console) {
    console.line(
        hot.count() == 0
            ? "No file has been read in each of the last two periods ("
                + Settings.HEAT_PERIOD.name()
                + ")"
            : hot.count() + " blocks have lasting heat");
  }

  public static String busiestNode(HeatPlan.Group group) {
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
            .mapToObj(i -> quote(group.storages.get(i).node().host()))
            .sorted()
            .collect(toImmutableList());
    if (!names.isEmpty()) {
      console.line(group.type + ": " + what + ": " + UserText.some(names));
    }
  }
}
