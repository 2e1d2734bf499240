package io.hdfsentropy.balancer;

import io.hdfsentropy.core.text.Figures;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;

/** Balances one nameservice: pass after pass, until it is done or something stands in the way. */
final class BalanceRun {
  private final RunContext run;
  private final Balancing balancing;
  private int idlePasses;

  BalanceRun(RunContext run, Balancing balancing) {
    this.run = run;
    this.balancing = balancing;
  }

  Ending run() throws IOException, InterruptedException {
    balancing.begin();
    run.table.printHeader();
    Optional<Ending> whyItStopped = Optional.empty();
    while (!whyItStopped.isPresent() && !balancing.isDone()) {
      whyItStopped = tryAPass();
    }
    Ending ending = balancing.end(whyItStopped.orElse(Ending.BALANCED));
    printSummary(ending);
    return ending;
  }

  /** Empty if the run may go on. */
  private Optional<Ending> tryAPass() throws IOException, InterruptedException {
    Optional<Ending> outOfBudget = run.budget.ending();
    if (outOfBudget.isPresent()) {
      return outOfBudget;
    }
    if (!run.job.flags.runDuringUpgrade && run.lock.connector.isUpgrading()) {
      return Optional.of(Ending.UPGRADING);
    }
    if (yieldsToRecovery()) {
      return Optional.empty();
    }
    PassResult pass = balancing.move();
    // Recovery changes every node's usage, so there are then no reports of the moves to wait for.
    if (run.watch.isPlanVoid() && yieldsToRecovery()) {
      return Optional.empty();
    }
    if (pass.hasMovedAnything()) {
      idlePasses = 0;
      return balancing.settle(pass);
    }
    return afterMovingNothing(pass);
  }

  private Optional<Ending> afterMovingNothing(PassResult pass)
      throws IOException, InterruptedException {
    int maxIdlePasses = run.job.flags.idleIterations;
    if (run.budget.ending().isPresent()) {
      return run.budget.ending();
    }
    if (run.watch.isPlanVoid() || pass.wasHeldBack) {
      balancing.replan(run.waits.observe());
    } else if (!pass.metTrouble) {
      return Optional.of(Ending.NOTHING_MOVABLE);
    } else if (maxIdlePasses >= 0 && ++idlePasses >= maxIdlePasses) {
      return Optional.of(Ending.IDLE);
    } else if (run.waits.rest()) {
      balancing.replan(run.waits.observe());
    }
    return Optional.empty();
  }

  private boolean yieldsToRecovery() throws IOException, InterruptedException {
    boolean isRecovering = run.watch.isRecovering();
    if (isRecovering) {
      run.console.line("Pausing while HDFS rebuilds lost replicas");
      balancing.replan(run.waits.afterRecovery(run.watch));
    }
    return isRecovering;
  }

  private void printSummary(Ending ending) {
    Tally tally = run.tally;
    run.console.line("Moved " + Figures.size(tally.bytes()) + " in " + tally.blocks() + " blocks");
    tally
        .skips()
        .forEachEntry(
            (skip, count) -> {
              // That some replicas were passed over for others matters only if the goal was missed.
              if (ending.status != ExitStatus.SUCCESS || skip.scope == Skip.Scope.RUN) {
                run.console.line(count + " " + skip.explanation);
              }
            });
    run.console.line(ending.sentence);
  }
}
