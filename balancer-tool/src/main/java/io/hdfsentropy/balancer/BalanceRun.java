package io.hdfsentropy.balancer;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.MoveLedger;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/** Balances one nameservice: observe, plan, move, and again until the goal is met. */
final class BalanceRun {
  private static final int MAX_PASSES_THAT_FREE_NOTHING = 2;
  private static final int POLLS_PER_HEARTBEAT = 2;

  /** Less than this is within what clients can cause. */
  private static final double LEAST_PART_FREED = 0.25;

  /** One heartbeat takes a deletion to its node and the next reports it. */
  private static final int HEARTBEATS_TO_REPORT_A_DELETION = 3;

  private final BalanceJob job;
  private final BalancerLock lock;
  private final Budget budget;
  private final Tally tally = new Tally();
  private final BalancerReport report;
  private final ClusterWatch watch;
  private ClusterSnapshot snapshot;

  BalanceRun(BalanceJob job, BalancerLock lock, Budget budget, Console console) throws IOException {
    this.job = job;
    this.lock = lock;
    this.budget = budget;
    this.snapshot = observe();
    this.report = new BalancerReport(console, lock.nameservice.uri, tally);
    this.watch = new ClusterWatch(lock.nameservice, job.limits, snapshot.nodes().size());
  }

  /** The last run need not wait for the reports to show its final moves; others plan on them. */
  Ending run(boolean isLast) throws IOException, InterruptedException {
    if (lock.wasJustReleased) {
      awaitPredecessorsDeletions();
    }
    report.start(snapshot, job);
    Ending ending = judge(balance(isLast));
    report.end(snapshot, job.goal, ending);
    return ending;
  }

  boolean hasMovedAnything() {
    return tally.blocks() > 0;
  }

  /** Once blocks are moving, it pays to go well inside the limits. */
  private BalanceGoal aim() {
    return hasMovedAnything() ? job.goal.tightened() : job.goal;
  }

  private Ending judge(Ending whyItStopped) {
    if (!snapshot.meets(job.goal) || whyItStopped == Ending.NOTHING_FREED) {
      return whyItStopped;
    }
    if (snapshot.meetsWithoutRestrictions(job.goal)) {
      return Ending.BALANCED;
    }
    return hasMovedAnything() ? Ending.BALANCED_WITHIN_LISTS : Ending.LISTS_ALLOW_NOTHING;
  }

  private Ending balance(boolean isLast) throws IOException, InterruptedException {
    int idlePasses = 0;
    int passesThatFreedNothing = 0;
    while (!snapshot.meets(aim())) {
      Optional<Ending> ending = budget.ending();
      if (ending.isPresent()) {
        return ending.get();
      }
      if (!job.flags.runDuringUpgrade && lock.connector.isUpgrading()) {
        return Ending.UPGRADING;
      }
      if (watch.isRecovering()) {
        awaitRecovery();
        continue;
      }
      UsageChanges changes = move();
      if (watch.isPlanVoid() && watch.isRecovering()) {
        // Recovery changes every node's usage, so there are no reports of the moves to wait for.
        awaitRecovery();
        continue;
      }
      if (!changes.isEmpty()) {
        idlePasses = 0;
        passesThatFreedNothing = settle(changes, isLast) ? 0 : passesThatFreedNothing + 1;
        if (passesThatFreedNothing == MAX_PASSES_THAT_FREE_NOTHING) {
          return Ending.NOTHING_FREED;
        }
      } else if (watch.isPlanVoid() || budget.ending().isPresent()) {
        snapshot = observe();
      } else if (!tally.isWorthAnotherTry()) {
        return Ending.NOTHING_MOVABLE;
      } else if (job.flags.idleIterations >= 0 && ++idlePasses >= job.flags.idleIterations) {
        return Ending.IDLE;
      } else if (budget.sleep(job.limits.heartbeat.multipliedBy(2))) {
        snapshot = observe();
      }
    }
    return Ending.BALANCED;
  }

  private UsageChanges move() throws IOException, InterruptedException {
    report.beginPass(snapshot.bytesToMove(aim()));
    watch.startWatching(snapshot);
    UsageChanges changes = move(MoveLedger.Rounding.NEAREST);
    return changes.isEmpty() && !tally.isWorthAnotherTry()
        ? move(MoveLedger.Rounding.ANY_GAIN)
        : changes;
  }

  private UsageChanges move(MoveLedger.Rounding rounding) throws IOException, InterruptedException {
    tally.beginPass();
    return new MovePass(
            new PassContext(job, lock.connector, snapshot, tally),
            budget,
            watch,
            snapshot.failing(aim()),
            rounding)
        .run(report::progress);
  }

  /**
   * Brings the snapshot up to date, and returns whether the moves freed space. Planning on reports
   * that lack the last moves would move the same bytes again, so this waits for them, unless the
   * job is done and it is clear by now that deletions work.
   */
  private boolean settle(UsageChanges changes, boolean isLast)
      throws IOException, InterruptedException {
    ClusterSnapshot before = snapshot;
    ClusterSnapshot expected = before.after(changes);
    boolean done = isLast && !watch.isPlanVoid() && expected.meets(aim());
    Stopwatch waited = Stopwatch.createStarted();
    do {
      snapshot = observe();
      if (budget.ending().isPresent()
          || (done && changes.partFreed(before, snapshot) >= LEAST_PART_FREED)) {
        snapshot = expected;
        return true;
      }
    } while (!changes.areReported(before, snapshot)
        && waited.elapsed().compareTo(job.limits.patience) < 0
        && pause());
    return changes.partFreed(before, snapshot) >= LEAST_PART_FREED;
  }

  private void awaitRecovery() throws IOException, InterruptedException {
    report.note("Pausing while HDFS rebuilds lost replicas");
    boolean mayWait;
    do {
      mayWait = budget.sleep(job.limits.heartbeat);
    } while (mayWait && watch.isRecovering());
    // The last copies are still under way when the queue is empty.
    budget.sleep(job.limits.heartbeat.multipliedBy(HEARTBEATS_TO_REPORT_A_DELETION));
    snapshot = observe();
  }

  private void awaitPredecessorsDeletions() throws IOException, InterruptedException {
    Duration lag = job.limits.heartbeat.multipliedBy(HEARTBEATS_TO_REPORT_A_DELETION);
    Stopwatch waited = Stopwatch.createStarted();
    Stopwatch quiet = Stopwatch.createStarted();
    while (!snapshot.meets(job.goal)
        && quiet.elapsed().compareTo(lag) < 0
        && waited.elapsed().compareTo(job.limits.patience) < 0
        && pause()) {
      if (lock.nameservice.blocksToDelete() > 0) {
        quiet.reset().start();
      }
      snapshot = observe();
    }
  }

  private boolean pause() throws InterruptedException {
    return budget.sleep(job.limits.heartbeat.dividedBy(POLLS_PER_HEARTBEAT));
  }

  /** Through the connector, which reads from a standby if Hadoop is set up for that. */
  private ClusterSnapshot observe() throws IOException {
    KerberosLogin.renewIfDue();
    return ClusterSnapshot.of(Arrays.asList(lock.connector.getLiveDatanodeStorageReport()), job);
  }
}
