package io.hdfsentropy.balancer;

import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.MoveLedger;
import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.StorageType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings each node's bytes to its target, going by the NameNode's reports after each pass. */
final class ByteBalancing implements Balancing {
  private static final Logger LOG = LoggerFactory.getLogger(ByteBalancing.class);
  private static final int MAX_PASSES_THAT_FREE_NOTHING = 2;

  private final RunContext run;
  private final BalanceGoal goal;
  private final boolean isAlone;
  private ClusterSnapshot snapshot;
  private int passesThatFreedNothing;

  /**
   * A lone nameservice need not wait for the reports to show its final moves; others plan on them.
   */
  ByteBalancing(RunContext run, boolean isAlone) {
    this.run = run;
    this.goal = run.job.goal;
    this.isAlone = isAlone;
    this.snapshot = run.firstSnapshot;
  }

  @Override
  public void begin() throws IOException, InterruptedException {
    if (run.lock.wasJustReleased) {
      snapshot = run.waits.afterPredecessorsDeletions(snapshot);
    }
    PlanNotes.printAssumptions(snapshot, run.job, run.console);
    PlanNotes.printBalance(snapshot, run.console);
  }

  @Override
  public boolean isDone() {
    return snapshot.meets(aim());
  }

  @Override
  public void replan(ClusterSnapshot fresh) {
    snapshot = fresh;
  }

  @Override
  public PassResult move() throws IOException, InterruptedException {
    run.table.beginPass(snapshot.bytesToMove(goal.tightened()));
    run.watch.startWatching(snapshot);
    HotBlocks hot = hotBlocks();
    PassResult pass = moveWith(MoveLedger.Rounding.NEAREST, hot);
    return pass.hasMovedAnything() || pass.metTrouble || pass.wasHeldBack
        ? pass
        : moveWith(MoveLedger.Rounding.ANY_GAIN, hot);
  }

  @Override
  public Optional<Ending> settle(PassResult pass) throws IOException, InterruptedException {
    boolean wasTheLast =
        isAlone && !run.watch.isPlanVoid() && snapshot.after(pass.changes).meets(aim());
    ReportWaits.Settled settled = run.waits.afterMoves(snapshot, pass.changes, wasTheLast);
    snapshot = settled.snapshot;
    passesThatFreedNothing = settled.freedSpace ? 0 : passesThatFreedNothing + 1;
    return passesThatFreedNothing == MAX_PASSES_THAT_FREE_NOTHING
        ? Optional.of(Ending.NOTHING_FREED)
        : Optional.empty();
  }

  @Override
  public Ending end(Ending whyItStopped) {
    run.table.end(snapshot.bytesToMove(goal));
    if (run.hasMovedAnything()) {
      PlanNotes.printBalance(snapshot, run.console);
    }
    PlanNotes.printCaps(snapshot, run.console);
    return judge(whyItStopped);
  }

  private Ending judge(Ending whyItStopped) {
    if (!snapshot.meets(goal) || whyItStopped == Ending.NOTHING_FREED) {
      return whyItStopped;
    }
    if (snapshot.meetsWithoutRestrictions(goal)) {
      return Ending.BALANCED;
    }
    return run.hasMovedAnything() ? Ending.BALANCED_WITHIN_LISTS : Ending.LISTS_ALLOW_NOTHING;
  }

  /** Once blocks are moving, it pays to go well inside the limits. */
  private BalanceGoal aim() {
    return run.hasMovedAnything() ? goal.tightened() : goal;
  }

  private PassResult moveWith(MoveLedger.Rounding rounding, HotBlocks hot)
      throws IOException, InterruptedException {
    PassContext pass = new PassContext(run, snapshot);
    Map<StorageType, MoveChooser> choosers = new EnumMap<>(StorageType.class);
    for (GroupPlan group : snapshot.failing(goal.tightened())) {
      choosers.put(group.type(), new ByteChooser(pass, group, rounding, hot));
    }
    return new MovePass(run, pass, choosers).run(snapshot.bytesToMove(goal.tightened()));
  }

  /** Balancing bytes works without the monitor. */
  private HotBlocks hotBlocks() {
    try {
      return HotBlocks.of(run.lock.nameservice, run.job.conf);
    } catch (IOException e) {
      LOG.info(
          "Every block counts as cold, since the NameNode tells no heat: {}", UserText.causeOf(e));
      return HotBlocks.NONE;
    }
  }
}
