package io.hdfsentropy.balancer;

import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.StorageType;

/**
 * Evens out the request load. Heat never stands still, so a plan that is carried out ends the run;
 * hot replicas are few, and the first usually is.
 */
final class HeatBalancing implements Balancing {
  private final RunContext run;
  private HeatPlan plan;
  private boolean hasPutOffSources;
  private boolean isCarriedOut;

  HeatBalancing(RunContext run) throws IOException {
    this.run = run;
    this.plan = new HeatPlan(run.lock.nameservice, run.firstSnapshot, run.job);
  }

  @Override
  public void begin() {
    PlanNotes.printAssumptions(plan.snapshot, run.job, run.console);
    PlanNotes.printHeat(plan.hot, run.console);
    printLoads();
  }

  @Override
  public boolean isDone() {
    return isCarriedOut || plan.bytesToMove() == 0;
  }

  @Override
  public void replan(ClusterSnapshot snapshot) throws IOException {
    plan = new HeatPlan(run.lock.nameservice, snapshot, run.job);
  }

  @Override
  public PassResult move() throws IOException, InterruptedException {
    run.table.beginPass(plan.bytesToMove());
    run.watch.startWatching(plan.snapshot);
    PassContext pass = new PassContext(run, plan.snapshot);
    Map<StorageType, HeatChooser> choosers = new EnumMap<>(StorageType.class);
    for (HeatPlan.Group group : plan.groups) {
      choosers.put(group.type, new HeatChooser(pass, group, plan.hot));
    }
    hasPutOffSources = choosers.values().stream().anyMatch(HeatChooser::putsOffSources);
    return new MovePass(run, pass, choosers).run(plan.bytesToMove());
  }

  @Override
  public Optional<Ending> settle(PassResult pass) throws IOException, InterruptedException {
    isCarriedOut = !pass.wasCutShort && !pass.metTrouble && !hasPutOffSources;
    if (!isCarriedOut && run.waits.rest()) {
      replan(run.waits.observe());
    }
    return Optional.empty();
  }

  @Override
  public Ending end(Ending whyItStopped) {
    if (run.hasMovedAnything()) {
      printLoads();
    }
    if (whyItStopped != Ending.BALANCED && whyItStopped != Ending.NOTHING_MOVABLE) {
      return whyItStopped;
    }
    return plan.groups.stream().allMatch(group -> group.ledger.sources().isEmpty())
        ? Ending.BALANCED
        : Ending.AS_EVEN_AS_BLOCKS_ALLOW;
  }

  private void printLoads() {
    plan.groups.forEach(group -> run.console.line(PlanNotes.busiestNode(group)));
  }
}
