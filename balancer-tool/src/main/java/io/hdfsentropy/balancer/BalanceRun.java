package io.hdfsentropy.balancer;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Comparators;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.MoveLedger;
import io.hdfsentropy.core.disks.DiskTable;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;

/** Balances one nameservice: observe, plan, move, and again until the goal is met. */
final class BalanceRun {
  private static final int MAX_FRUITLESS_PASSES = 2;

  /** The NameNode sends deletions to a third of the nodes per interval, with their heartbeats. */
  private static final int MAX_INTERVALS_TO_SETTLE = 10;

  private static final int POLLS_PER_HEARTBEAT = 2;

  private final NameNodeConnector connector;

  private final BalanceGoal goal;
  private final DiskTable disks;
  private final BalancerLimits limits;
  private final BalancerReport report = new BalancerReport(System.out);
  private final Tally tally = new Tally();
  private ClusterSnapshot snapshot;

  BalanceRun(NameNodeConnector connector, BalancerLimits limits, BalanceGoal goal, DiskTable disks)
      throws IOException {
    this.connector = connector;

    this.goal = goal;
    this.disks = disks;
    this.limits = limits;
    this.snapshot = observe();
  }

  ExitStatus run() throws IOException, InterruptedException {
    report.start(connector.getNameNodeUri(), snapshot);
    ExitStatus status = balance();
    report.end(snapshot, tally, status);
    return status;
  }

  private ExitStatus balance() throws IOException, InterruptedException {
    int fruitlessPasses = 0;
    while (!snapshot.plansFailing(goal).isEmpty()) {
      if (fruitlessPasses == MAX_FRUITLESS_PASSES) {
        return ExitStatus.NO_MOVE_PROGRESS;
      }
      if (connector.isUpgrading()) {
        return ExitStatus.UNFINALIZED_UPGRADE;
      }
      UsageChanges changes = move(MoveLedger.Rounding.NEAREST);
      if (changes.isEmpty()) {
        changes = move(MoveLedger.Rounding.ANY_GAIN);
      }
      if (changes.isEmpty()) {
        return ExitStatus.NO_MOVE_BLOCK;
      }
      ClusterSnapshot before = snapshot;
      snapshot = observeOnceReported(changes);
      report.state(snapshot);
      fruitlessPasses = changes.freedSpace(before, snapshot) ? 0 : fruitlessPasses + 1;
    }
    return ExitStatus.SUCCESS;
  }

  private UsageChanges move(MoveLedger.Rounding rounding) throws IOException, InterruptedException {
    tally.skips.clear();
    return new MovePass(
            new PassContext(connector, limits, snapshot, tally),
            new BlockMover(connector, limits.conf),
            snapshot.plansFailing(goal),
            rounding)
        .run(() -> report.progress(tally));
  }

  /** Planning on reports that lack the last moves would move the same bytes again. */
  private ClusterSnapshot observeOnceReported(UsageChanges changes)
      throws IOException, InterruptedException {
    Duration patience =
        Comparators.max(limits.heartbeat, limits.redundancyInterval)
            .multipliedBy(MAX_INTERVALS_TO_SETTLE);
    Stopwatch waited = Stopwatch.createStarted();
    ClusterSnapshot latest = observe();
    while (!changes.areReported(snapshot, latest) && waited.elapsed().compareTo(patience) < 0) {
      Thread.sleep(limits.heartbeat.dividedBy(POLLS_PER_HEARTBEAT).toMillis());
      latest = observe();
    }
    return latest;
  }

  private ClusterSnapshot observe() throws IOException {
    return new ClusterSnapshot(
        Arrays.asList(connector.getLiveDatanodeStorageReport()),
        disks,
        limits.maxFullness,
        limits.blockBytes);
  }
}
