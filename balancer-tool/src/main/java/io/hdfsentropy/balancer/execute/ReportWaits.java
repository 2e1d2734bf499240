package io.hdfsentropy.balancer.execute;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.balancer.namenode.BalancerLock;
import io.hdfsentropy.balancer.namenode.ClusterChangeWatcher;
import io.hdfsentropy.balancer.namenode.KerberosLogin;
import io.hdfsentropy.balancer.namenode.SurplusReplicas;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.balancer.plan.UsageChanges;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;

/** Waits for the NameNode's reports to catch up with what has happened on the DataNodes. */
final class ReportWaits {
  private static final int POLLS_PER_HEARTBEAT = 2;

  /** Clients alone could seem to free a smaller part of the moved bytes than this. */
  private static final double LEAST_PART_FREED = 0.25;

  /** One heartbeat takes a deletion to its node and the next reports it. */
  private static final int HEARTBEATS_TO_REPORT_A_DELETION = 3;

  private static final int HEARTBEATS_OF_A_REST = 2;

  /** The cluster after an iteration. */
  static final class Settled {
    final ClusterSnapshot snapshot;
    final boolean freedSpace;

    Settled(ClusterSnapshot snapshot, boolean freedSpace) {
      this.snapshot = snapshot;
      this.freedSpace = freedSpace;
    }
  }

  /** A question to the NameNode. */
  interface Condition {
    boolean holds() throws IOException;
  }

  private final BalancerOptions options;
  private final BalancerLock lock;
  private final Budget budget;
  private final Duration deletionLag;

  ReportWaits(BalancerOptions options, BalancerLock lock, Budget budget) {
    this.options = options;
    this.lock = lock;
    this.budget = budget;
    this.deletionLag = options.limits.heartbeat.multipliedBy(HEARTBEATS_TO_REPORT_A_DELETION);
  }

  /** Takes a snapshot through the connector, which asks a standby if Hadoop is set up so. */
  ClusterSnapshot observe() throws IOException {
    KerberosLogin.renewIfDue();
    return ClusterSnapshot.of(
        Arrays.asList(lock.connector.getLiveDatanodeStorageReport()), lock.nameservice, options);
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
      if (budget.stopReason().isPresent()
          || (isDone && changes.partFreed(before, snapshot) >= LEAST_PART_FREED)) {
        return new Settled(before.after(changes), true);
      }
    } while (!changes.areReported(before, snapshot) && mayWaitOn(waited));
    // Uneven writes of clients can hide all that was freed, so the totals alone prove no failure.
    return new Settled(
        snapshot,
        changes.partFreed(before, snapshot) >= LEAST_PART_FREED
            || SurplusReplicas.partDeleted(changes.firstBlocks(), lock.nameservice, options.conf)
                >= LEAST_PART_FREED);
  }

  /** Returns false if the NameNode has not got there in the time that it may take. */
  boolean until(Condition condition) throws IOException, InterruptedException {
    Stopwatch waited = Stopwatch.createStarted();
    while (!condition.holds()) {
      if (!mayWaitOn(waited)) {
        return false;
      }
    }
    return true;
  }

  /** Gives trouble time to pass. Returns false if the run should end instead. */
  boolean rest() throws InterruptedException {
    return budget.sleep(options.limits.heartbeat.multipliedBy(HEARTBEATS_OF_A_REST));
  }

  ClusterSnapshot afterRecovery(ClusterChangeWatcher watch)
      throws IOException, InterruptedException {
    boolean mayWait;
    do {
      mayWait = budget.sleep(options.limits.heartbeat);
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
    while (!snapshot.isBalanced()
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
    return waited.elapsed().compareTo(options.limits.patience) < 0
        && budget.sleep(options.limits.heartbeat.dividedBy(POLLS_PER_HEARTBEAT));
  }
}
