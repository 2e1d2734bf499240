package io.hdfsentropy.balancer.execute;

import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.balancer.plan.HeatPlan;
import io.hdfsentropy.balancer.report.PlanNotes;
import io.hdfsentropy.core.moves.HeatMoveChooser;
import io.hdfsentropy.core.moves.IterationResult;
import java.io.IOException;
import java.util.Optional;

/**
 * Evens out the request load. Heat never stands still, so the turn ends as soon as one plan has
 * been carried out. Hot replicas are few, so that is usually the first plan.
 */
final class HeatObjective implements Objective {
  private final Turn turn;
  private HeatPlan plan;
  private boolean hasPutOffSources;
  private boolean isCarriedOut;

  HeatObjective(Turn turn, ClusterSnapshot first) throws IOException {
    this.turn = turn;
    this.plan = new HeatPlan(turn.lock.nameservice, first, turn.keptBlocks);
  }

  @Override
  public void begin() {
    PlanNotes.printAssumptions(plan.snapshot, turn.options, turn.console);
    PlanNotes.printHeat(plan.hot, turn.console);
    printLoads();
  }

  @Override
  public boolean isDone() {
    return isCarriedOut || plan.bytesToMove() == 0;
  }

  @Override
  public void replan(ClusterSnapshot snapshot) throws IOException {
    plan = new HeatPlan(turn.lock.nameservice, snapshot, turn.keptBlocks);
  }

  @Override
  public IterationResult move() throws IOException, InterruptedException {
    turn.table.beginIteration(plan.bytesToMove());
    turn.watch.startWatching(plan.snapshot.nodes().values());
    Iteration iteration = new Iteration(turn, plan.snapshot);
    hasPutOffSources = false;
    for (HeatPlan.Group group : plan.groups) {
      HeatMoveChooser chooser =
          new HeatMoveChooser(iteration.scheduler, plan.hot, group.ledger, group.relievable);
      iteration.scheduler.add(chooser);
      hasPutOffSources |= chooser.putsOffSources();
    }
    return iteration.run(plan.bytesToMove());
  }

  @Override
  public Optional<StopReason> settle(IterationResult result)
      throws IOException, InterruptedException {
    isCarriedOut = !result.wasCutShort && !result.metTrouble && !hasPutOffSources;
    if (!isCarriedOut && turn.waits.rest()) {
      replan(turn.waits.observe());
    }
    return Optional.empty();
  }

  @Override
  public StopReason end(StopReason stopped) {
    if (turn.hasMovedAnything()) {
      printLoads();
    }
    if (stopped != StopReason.BALANCED && stopped != StopReason.NOTHING_MOVABLE) {
      return stopped;
    }
    return plan.groups.stream().allMatch(group -> group.ledger.sources().isEmpty())
        ? StopReason.BALANCED
        : StopReason.AS_EVEN_AS_BLOCKS_ALLOW;
  }

  private void printLoads() {
    plan.groups.forEach(group -> turn.console.line(PlanNotes.busiestNode(group)));
  }
}
