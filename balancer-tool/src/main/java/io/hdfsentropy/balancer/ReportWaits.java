package io.hdfsentropy.balancer;

import com.google.common.base.Stopwatch;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;

/** Waits for the NameNode's reports to catch up with what has happened on the DataNodes. */
final class ReportWaits {
  private static final int POLLS_PER_HEARTBEAT = 2;

  /** Less than this is within what clients can cause. */
  private static final double LEAST_PART_FREED = 0.25;

  /** One heartbeat takes a deletion to its node and the next reports it. */
  private static final int HEARTBEATS_TO_REPORT_A_DELETION = 3;

  private static final int HEARTBEATS_OF_A_REST = 2;

  /** The cluster after a pass. */
  static final class Settled {
    final ClusterSnapshot snapshot;
    final boolean freedSpace;

    Settled(ClusterSnapshot snapshot, boolean freedSpace) {
      this.snapshot = snapshot;
      this.freedSpace = freedSpace;
    }
  }

  private final BalanceJob job;
  private final BalancerLock lock;
  private final Budget budget;
  private final Duration deletionLag;

  ReportWaits(BalanceJob job, BalancerLock lock, Budget budget) {
    this.job = job;
    this.lock = lock;
    this.budget = budget;
    this.deletionLag = job.limits.heartbeat.multipliedBy(HEARTBEATS_TO_REPORT_A_DELETION);
  }

  /** Through the connector, which reads from a standby if Hadoop is set up for that. */
  ClusterSnapshot observe() throws IOException {
    KerberosLogin.renewIfDue();
    return ClusterSnapshot.of(Arrays.asList(lock.connector.getLiveDatanodeStorageReport()), job);
  }

  /**
   * Planning on reports that lack the last moves would move the same bytes again, so this waits for
   * them, unless the job is done and it is clear by now that deletions work.
   */
  Settled afterMoves(ClusterSnapshot before, UsageChanges changes, boolean isDone)
      throws IOException, InterruptedException {
    Stopwatch waited = Stopwatch.createStarted();
    ClusterSnapshot snapshot;
    do {
      snapshot = observe();
      if (budget.ending().isPresent()
          || (isDone && changes.partFreed(before, snapshot) >= LEAST_PART_FREED)) {
        return new Settled(before.after(changes), true);
      }
    } while (!changes.areReported(before, snapshot) && mayWaitOn(waited));
    // Uneven writes of clients can hide all that was freed, so the totals alone prove no failure.
    return new Settled(
        snapshot,
        changes.partFreed(before, snapshot) >= LEAST_PART_FREED
            || SurplusReplicas.partDeleted(changes.firstBlocks(), lock.nameservice, job.conf)
                >= LEAST_PART_FREED);
  }

  /** Gives trouble time to pass. Returns false if the run should end instead. */
  boolean rest() throws InterruptedException {
    return budget.sleep(job.limits.heartbeat.multipliedBy(HEARTBEATS_OF_A_REST));
  }

  ClusterSnapshot afterRecovery(ClusterWatch watch) throws IOException, InterruptedException {
    boolean mayWait;
    do {
      mayWait = budget.sleep(job.limits.heartbeat);
    } while (mayWait && watch.isRecovering());
    // The last copies are still under way when the queue is empty.
    budget.sleep(deletionLag);
    return observe();
  }

  ClusterSnapshot afterPredecessorsDeletions(ClusterSnapshot first)
      throws IOException, InterruptedException {
    Stopwatch waited = Stopwatch.createStarted();
    Stopwatch quiet = Stopwatch.createStarted();
    ClusterSnapshot snapshot = first;
    while (!snapshot.meets(job.goal)
        && quiet.elapsed().compareTo(deletionLag) < 0
        && mayWaitOn(waited)) {
      if (lock.nameservice.blocksToDelete() > 0) {
        quiet.reset().start();
      }
      snapshot = observe();
    }
    return snapshot;
  }

  private boolean mayWaitOn(Stopwatch waited) throws InterruptedException {
    return waited.elapsed().compareTo(job.limits.patience) < 0
        && budget.sleep(job.limits.heartbeat.dividedBy(POLLS_PER_HEARTBEAT));
  }
}
