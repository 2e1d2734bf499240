package io.hdfsentropy.balancer;

import io.hdfsentropy.core.disks.DiskSpec;
import io.hdfsentropy.settings.Settings;
import java.util.Arrays;

/** What the operator should know about how a plan came about. */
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
      Formats.nodes(
              group,
              "assumed to have the median disks, as no row matches them",
              i -> group.group.members().get(i).disks().map(DiskSpec::assumed).orElse(false))
          .ifPresent(console::line);
    }
  }

  static void printCaps(ClusterSnapshot snapshot, Console console) {
    for (GroupPlan group : snapshot.plans()) {
      Formats.nodes(
              group,
              "capped by " + Settings.MAX_FULLNESS.name(),
              i -> group.plan.nodes().get(i).capped())
          .ifPresent(console::line);
    }
  }
}
