package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Iterables;
import io.hdfsentropy.core.disks.DiskSpec;
import io.hdfsentropy.settings.Settings;
import java.io.PrintStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.util.StringUtils;

/** What the operator reads. */
final class BalancerReport {
  private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(10);
  private static final int MAX_NAMES = 20;

  private final PrintStream out;
  private final Stopwatch sinceProgress = Stopwatch.createStarted();

  BalancerReport(PrintStream out) {
    this.out = out;
  }

  void start(URI nameservice, ClusterSnapshot snapshot) {
    out.println("Balancing " + nameservice);
    for (GroupPlan group : snapshot.plans()) {
      if (!group.group.isDescribed()) {
        out.println(
            group.type() + ": no disks file describes these nodes, so utilisation is evened out");
      }
      list(
          group,
          "assumed to have the median disks, as no row matches them",
          i -> group.group.members().get(i).disks().map(DiskSpec::assumed).orElse(false));
    }
    state(snapshot);
  }

  void state(ClusterSnapshot snapshot) {
    for (GroupPlan group : snapshot.plans()) {
      out.printf(
          Locale.ROOT,
          "%s: %d nodes, H/Hmax %.5f, %s from the targets%n",
          group.type(),
          group.plan.nodes().size(),
          group.plan.entropyRatio(),
          size(group.plan.bytesToMove()));
    }
  }

  void progress(Tally tally) {
    if (sinceProgress.elapsed().compareTo(PROGRESS_INTERVAL) >= 0) {
      sinceProgress.reset().start();
      out.println("Moved " + size(tally.bytes) + " so far");
    }
  }

  void end(ClusterSnapshot snapshot, Tally tally, ExitStatus status) {
    for (GroupPlan group : snapshot.plans()) {
      list(
          group,
          "capped by " + Settings.MAX_FULLNESS.name(),
          i -> group.plan.nodes().get(i).capped());
    }
    out.println("Moved " + size(tally.bytes) + " in " + tally.blocks + " blocks");
    if (status != ExitStatus.SUCCESS) {
      tally.skips.forEachEntry((skip, count) -> out.println(count + " " + skip.explanation));
    }
    out.println(verdict(status));
  }

  private static String verdict(ExitStatus status) {
    switch (status) {
      case SUCCESS:
        return "The cluster is balanced.";
      case UNFINALIZED_UPGRADE:
        return "Not balanced: an upgrade is not finalized, so moved replicas would free no space.";
      case NO_MOVE_PROGRESS:
        return "Not balanced: the moves freed no space; the NameNode may be postponing deletions.";
      default:
        return "Not balanced: no block can be moved.";
    }
  }

  private void list(GroupPlan group, String what, IntPredicate applies) {
    List<String> names =
        IntStream.range(0, group.plan.nodes().size())
            .filter(applies)
            .mapToObj(i -> quote(group.group.members().get(i).node().getHostName()))
            .sorted()
            .collect(toImmutableList());
    if (!names.isEmpty()) {
      String more = names.size() > MAX_NAMES ? " and " + (names.size() - MAX_NAMES) + " more" : "";
      out.println(
          group.type()
              + ": "
              + what
              + ": "
              + String.join(", ", Iterables.limit(names, MAX_NAMES))
              + more);
    }
  }

  private static String size(long bytes) {
    return StringUtils.byteDesc(bytes);
  }
}
