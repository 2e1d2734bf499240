package io.hdfsentropy.balancer;

import java.io.IOException;

/** What lasts from pass to pass while one nameservice is balanced. */
final class RunContext {
  final BalanceJob job;
  final BalancerLock lock;
  final Budget budget;
  final Console console;
  final Pacing pacing;
  final Tally tally;
  final ReportWaits waits;
  final ProgressTable table;
  final ClusterSnapshot firstSnapshot;
  final ClusterWatch watch;

  RunContext(BalanceJob job, BalancerLock lock, Budget budget, Session session) throws IOException {
    this.job = job;
    this.lock = lock;
    this.budget = budget;
    this.console = session.console;
    this.pacing = session.pacing;
    this.tally = new Tally(session.totals);
    this.waits = new ReportWaits(job, lock, budget);
    this.table = new ProgressTable(console, lock.nameservice.uri, tally);
    this.firstSnapshot = waits.observe();
    this.watch = new ClusterWatch(lock.nameservice, job.limits, firstSnapshot.nodes().size());
  }

  boolean hasMovedAnything() {
    return tally.blocks() > 0;
  }
}
