package io.hdfsentropy.balancer;

/** What lasts as long as the balancer's process. */
final class Session {
  final StopSignal stop;
  final Console console;
  final PaceReport paceReport;
  final Pacing pacing;
  final Tally.Totals totals = new Tally.Totals();

  Session(BalanceJob job, StopSignal stop, Console console) {
    this.stop = stop;
    this.console = console;
    this.paceReport = new PaceReport(console);
    this.pacing = new Pacing(job.pace, paceReport);
  }
}
