package io.hdfsentropy.balancer.execute;

import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import io.hdfsentropy.balancer.namenode.BalancerLock;
import io.hdfsentropy.balancer.namenode.DiskContents;
import io.hdfsentropy.balancer.namenode.MeasuredRates;
import io.hdfsentropy.balancer.namenode.Nameservice;
import io.hdfsentropy.balancer.report.DrainNotes;
import io.hdfsentropy.core.health.DisksToEmpty;
import io.hdfsentropy.core.health.SlowDiskDetector;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.cluster.NodeReports;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;

/** The part of a run that empties disks, in all nameservices, before anything else moves. */
final class DiskDrain {
  /** By then a file may have been closed, or a node have come back. */
  private static final Duration RETRY_PAUSE = Duration.ofMinutes(10);

  private final Run run;
  private final Collection<Nameservice> allNameservices;
  private final Set<Map.Entry<String, Boolean>> seen = new HashSet<>();
  private final Set<String> unfinished = new HashSet<>();
  private final Stopwatch sinceLastTry = Stopwatch.createStarted();
  private ExitStatus failure = ExitStatus.NO_MOVE_BLOCK;

  /** The nameservices include those that -blockpools leaves out, as they use the disks too. */
  DiskDrain(Run run, Collection<Nameservice> allNameservices) {
    this.run = run;
    this.allNameservices = allNameservices;
  }

  /** Whether a run would have disks to empty or to pronounce on. */
  boolean isDue() throws IOException {
    return !leavingDisks().isEmpty() && !choose().chosen.isEmpty();
  }

  void printPlan() throws IOException {
    if (!leavingDisks().isEmpty()) {
      DisksToEmpty disks = choose();
      DrainNotes.printLeftOut(disks, run.options, run.console);
      for (DisksToEmpty.Entry disk : disks.chosen) {
        run.console.line(
            "A run would first empty " + DrainNotes.describe(disk, contentsOf(disk, () -> false)));
      }
    }
  }

  /** Whether a disk has been drained or has failed since the emptying last began. */
  boolean hasNewDisks() throws IOException {
    return !seen.containsAll(leavingDisks());
  }

  /** Returns false if there was no new disk to empty, nor an unfinished one to try again. */
  boolean emptyNewDisks(Budget budget) throws IOException, InterruptedException {
    boolean isRetry = !unfinished.isEmpty() && sinceLastTry.elapsed().compareTo(RETRY_PAUSE) >= 0;
    boolean hasTried = false;
    for (; seen.addAll(leavingDisks()) || isRetry; isRetry = false) {
      DisksToEmpty disks = choose();
      DrainNotes.printLeftOut(disks, run.options, run.console);
      if (!disks.chosen.isEmpty()) {
        disks.chosen.forEach(
            disk ->
                run.console.line(
                    "Emptying "
                        + disk.name()
                        + ", which is "
                        + disk.measured.health().explained()));
        boolean hadBudgetLeft = takeTurns(run.locks, disks.chosen, budget);
        pronounce(disks.chosen, budget, hadBudgetLeft);
        hasTried = true;
      }
      sinceLastTry.reset().start();
    }
    return hasTried;
  }

  /**
   * Returns false if the budget has run out. What one nameservice leaves of it goes to the others.
   */
  private boolean takeTurns(List<BalancerLock> due, List<DisksToEmpty.Entry> disks, Budget budget)
      throws IOException, InterruptedException {
    List<BalancerLock> outOfBudget = new ArrayList<>();
    int turnsLeft = due.size();
    for (BalancerLock lock : due) {
      StopReason stopped = new Turn(run, lock, budget.share(turnsLeft--), disks).run();
      failure = stopped.status == ExitStatus.SUCCESS ? failure : stopped.status;
      if (stopped.isOutOfBudget()) {
        outOfBudget.add(lock);
      }
    }
    return outOfBudget.isEmpty()
        || (outOfBudget.size() < due.size() && takeTurns(outOfBudget, disks, budget));
  }

  /** The run's status, given that of its balancing. */
  ExitStatus judge(ExitStatus ofBalancing) {
    if (unfinished.isEmpty()) {
      return ofBalancing;
    }
    run.console.line("Not empty yet: " + UserText.some(ImmutableList.sortedCopyOf(unfinished)));
    return ofBalancing == ExitStatus.SUCCESS ? failure : ofBalancing;
  }

  /**
   * The DataNode's count of open replicas is taken first. A replica that is closed in between then
   * shows in the NameNode's count, where the other order could miss it in both.
   */
  private void pronounce(List<DisksToEmpty.Entry> disks, Budget budget, boolean hadBudgetLeft)
      throws IOException, InterruptedException {
    MeasuredRates measured = anyNameservice().measured;
    Stopwatch waited = Stopwatch.createStarted();
    // A DataNode's count takes some seconds to follow a new mark, or a file that has been closed.
    do {
      measured.refresh();
    } while (mayAnyHaveOpenReplicas(disks, measured.nodes())
        && waited.elapsed().compareTo(SlowDiskDetector.ROUND.multipliedBy(3)) < 0
        && budget.sleep(run.options.limits.heartbeat));
    Map<String, MeasuredNode> nodes = measured.nodes();
    budget.sleep(run.options.limits.heartbeat);
    Map<DisksToEmpty.Entry, List<String>> obstacles = new LinkedHashMap<>();
    for (DisksToEmpty.Entry disk : disks) {
      obstacles.put(
          disk,
          DrainNotes.obstacles(healthOf(disk, nodes), contentsOf(disk, budget::isStopRequested)));
    }
    DrainNotes.printVerdicts(obstacles, nodes, run.options, run.console);
    obstacles.forEach(
        (disk, causes) -> {
          boolean isResumed =
              nodes.containsKey(disk.node.id()) && !healthOf(disk, nodes).isLeaving();
          if (causes.isEmpty() || !hadBudgetLeft || isResumed) {
            unfinished.remove(disk.name());
          } else {
            unfinished.add(disk.name());
          }
        });
  }

  private static boolean mayAnyHaveOpenReplicas(
      List<DisksToEmpty.Entry> disks, Map<String, MeasuredNode> nodes) {
    return disks.stream()
        .map(disk -> healthOf(disk, nodes))
        .anyMatch(health -> health.isLeaving() && health.openReplicas().orElse(1) > 0);
  }

  private static DiskHealth healthOf(DisksToEmpty.Entry disk, Map<String, MeasuredNode> nodes) {
    MeasuredNode node = nodes.get(disk.node.id());
    return node == null ? DiskHealth.WELL : node.healthOf(disk.disk.id());
  }

  private Map<URI, DiskContents> contentsOf(DisksToEmpty.Entry disk, BooleanSupplier mustStop)
      throws IOException {
    Map<URI, DiskContents> contents = new LinkedHashMap<>();
    for (Nameservice nameservice : allNameservices) {
      contents.put(
          nameservice.uri, new DiskContents(nameservice, disk, /* maxKept= */ 0, mustStop));
    }
    return contents;
  }

  /**
   * The disks' IDs and whether they are drained, so that draining a failing disk counts as news.
   */
  private Set<Map.Entry<String, Boolean>> leavingDisks() throws IOException {
    return anyNameservice().measured.nodes().values().stream()
        .flatMap(node -> node.avoidedDisks.stream())
        .filter(disk -> disk.health().isLeaving())
        .map(disk -> Maps.immutableEntry(disk.id(), disk.health().drained()))
        .collect(Collectors.toSet());
  }

  private DisksToEmpty choose() throws IOException {
    List<ClusterNode> nodes = new ArrayList<>();
    Set<String> mayGive = new HashSet<>();
    for (DatanodeStorageReport report : anyNameservice().liveNodes()) {
      DatanodeInfo node = report.getDatanodeInfo();
      nodes.add(NodeReports.toLiveNode(node, report.getStorageReports()));
      if (node.isInService() && run.options.members.test(node) && run.options.sources.test(node)) {
        mayGive.add(node.getDatanodeUuid());
      }
    }
    return new DisksToEmpty(
        nodes,
        anyNameservice().measured.nodes(),
        run.options.drainsFailingDisks,
        mayGive::contains);
  }

  private Nameservice anyNameservice() {
    return (run.nameservices.isEmpty() ? allNameservices : run.nameservices).iterator().next();
  }
}
