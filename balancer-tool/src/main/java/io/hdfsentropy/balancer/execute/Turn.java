package io.hdfsentropy.balancer.execute;

import io.hdfsentropy.balancer.namenode.BalancerLock;
import io.hdfsentropy.balancer.namenode.ClusterChangeWatcher;
import io.hdfsentropy.balancer.namenode.KeptBlocks;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.balancer.report.Console;
import io.hdfsentropy.balancer.report.ProgressTable;
import io.hdfsentropy.core.health.DisksToEmpty;
import io.hdfsentropy.core.moves.IterationResult;
import io.hdfsentropy.core.moves.MoveStats;
import io.hdfsentropy.core.moves.SkipReason;
import io.hdfsentropy.core.text.Figures;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;

/** One nameservice's turn in a run, which iterates until it is balanced or must stop. */
final class Turn {
  final Run run;
  final BalancerOptions options;
  final BalancerLock lock;

  final Budget budget;
  final Console console;

  final MoveStats stats;
  final ReportWaits waits;
  final ProgressTable table;
  final ClusterChangeWatcher watch;
  final KeptBlocks keptBlocks;

  private final Objective objective;
  private int idleIterations;

  /** The turn empties the disks given, or balances if there are none. */
  Turn(Run run, BalancerLock lock, Budget budget, List<DisksToEmpty.Entry> disks)
      throws IOException {
    this.run = run;
    this.options = run.options;
    this.lock = lock;

    this.budget = budget;
    this.console = run.console;

    this.keptBlocks = run.keptBlocksOf(lock.nameservice);
    this.stats = new MoveStats(run.totals);
    this.waits = new ReportWaits(options, lock, budget);
    this.table = new ProgressTable(console, lock.nameservice.uri, stats);
    ClusterSnapshot first = waits.observe();
    this.watch = new ClusterChangeWatcher(lock.nameservice, options.limits, first.nodes().size());
    if (!disks.isEmpty()) {
      this.objective = new DrainObjective(this, first, disks);
    } else {
      this.objective =
          options.isForHeat() ? new HeatObjective(this, first) : new ByteObjective(this, first);
    }
  }

  boolean hasMovedAnything() {
    return stats.blocks() > 0;
  }

  StopReason run() throws IOException, InterruptedException {
    objective.begin();
    table.printHeader();
    Optional<StopReason> stopped = Optional.empty();
    while (!stopped.isPresent() && !objective.isDone()) {
      stopped = iterate();
    }
    StopReason stopReason = objective.end(stopped.orElse(StopReason.BALANCED));
    printSummary(stopReason);
    run.isHeldByRules |= stopReason == StopReason.RULES_ALLOW_NO_MORE;
    return stopReason;
  }

  /** Runs one iteration, and returns the reason to stop, if there is one. */
  private Optional<StopReason> iterate() throws IOException, InterruptedException {
    Optional<StopReason> outOfBudget = budget.stopReason();
    if (outOfBudget.isPresent()) {
      return outOfBudget;
    }
    if (!options.flags.runDuringUpgrade && lock.connector.isUpgrading()) {
      return Optional.of(StopReason.UPGRADING);
    }
    // The next turn takes the new disks too, and their sole replicas first.
    if (!objective.endsTheRun() && run.drain.hasNewDisks()) {
      return Optional.of(StopReason.BALANCED);
    }
    if (yieldsToRecovery() || yieldsToNewlyDrainedDisks()) {
      return Optional.empty();
    }

    IterationResult result = objective.move();
    // Recovery changes every node's usage, so there are then no reports of the moves to wait for.
    if (watch.isPlanVoid() && yieldsToRecovery()) {
      return Optional.empty();
    }
    if (result.hasMovedAnything) {
      idleIterations = 0;
      return objective.settle(result);
    }
    return afterMovingNothing(result);
  }

  private Optional<StopReason> afterMovingNothing(IterationResult result)
      throws IOException, InterruptedException {
    int maxIdleIterations = options.flags.idleIterations;
    if (budget.stopReason().isPresent()) {
      return budget.stopReason();
    }
    if (watch.isPlanVoid() || result.wasHeldBack) {
      objective.replan(waits.observe());
    } else if (!result.metTrouble) {
      return Optional.of(StopReason.NOTHING_MOVABLE);
    } else if (maxIdleIterations >= 0 && ++idleIterations >= maxIdleIterations) {
      return Optional.of(StopReason.IDLE);
    } else if (waits.rest()) {
      objective.replan(waits.observe());
    }
    return Optional.empty();
  }

  private boolean yieldsToRecovery() throws IOException, InterruptedException {
    boolean isRecovering = watch.isRecovering();
    if (isRecovering) {
      console.line("Pausing while HDFS rebuilds lost replicas");
      objective.replan(waits.afterRecovery(watch));
    }
    return isRecovering;
  }

  /** Balancing can take weeks, which a disk that is drained meanwhile cannot wait for. */
  private boolean yieldsToNewlyDrainedDisks() throws IOException, InterruptedException {
    boolean hasDrained = objective.endsTheRun() && run.drain.emptyNewDisks(budget);
    if (hasDrained) {
      objective.replan(waits.observe());
    }
    return hasDrained;
  }

  private void printSummary(StopReason stopReason) {
    console.line("Moved " + Figures.size(stats.bytes()) + " in " + stats.blocks() + " blocks");
    stats
        .skips()
        .forEachEntry(
            (reason, count) -> {
              // That some replicas were passed over for others matters only if the goal was missed.
              if (stopReason.status != ExitStatus.SUCCESS
                  || stopReason == StopReason.RULES_ALLOW_NO_MORE
                  || reason.scope == SkipReason.Scope.RUN) {
                console.line(count + " " + reason.explanation);
              }
            });
    if (objective.endsTheRun()) {
      console.line(stopReason.sentence);
    }
  }
}
