package io.hdfsentropy.balancer;

import static io.hdfsentropy.core.text.UserText.quote;

import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.MoveLedger;
import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings each node's bytes to its target, going by the NameNode's reports after each pass. */
final class ByteBalancing implements Balancing {
  private static final Logger LOG = LoggerFactory.getLogger(ByteBalancing.class);
  private static final int MAX_PASSES_THAT_FREE_NOTHING = 2;

  private static final double LEAST_PART_OF_A_PLAN = 0.1;

  private final RunContext run;
  private final BalanceGoal goal;
  private final boolean isAlone;
  private ClusterSnapshot snapshot;
  private int passesThatFreedNothing;
  private int passesThatRanOut;

  /** What the last pass should have moved. */
  private long plannedBytes;

  /** Whether max-size-to-move has held the last pass back. */
  private boolean wasLimited;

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
    return snapshot.meets(goal);
  }

  @Override
  public void replan(ClusterSnapshot fresh) {
    snapshot = fresh;
  }

  @Override
  public PassResult move() throws IOException, InterruptedException {
    run.table.beginPass(snapshot.bytesToMove(goal));
    run.watch.startWatching(snapshot);
    HotBlocks hot = hotBlocks();
    PassResult pass = moveWith(MoveLedger.Reach.BOTH_QUOTAS, hot);
    if (!pass.hasMovedAnything() && !pass.wasHeldBack && !pass.wasCutShort) {
      pass = moveWith(MoveLedger.Reach.ONE_QUOTA, hot);
    }
    return pass.hasMovedAnything() || pass.metTrouble || pass.wasHeldBack
        ? pass
        : moveWith(MoveLedger.Reach.ANY_GAIN, hot);
  }

  @Override
  public Optional<Ending> settle(PassResult pass) throws IOException, InterruptedException {
    boolean ranOutOfMoves =
        !pass.wasCutShort
            && !wasLimited
            && pass.changes.movedBytes() < LEAST_PART_OF_A_PLAN * plannedBytes;
    passesThatRanOut = ranOutOfMoves ? passesThatRanOut + 1 : 0;
    boolean wasTheLast =
        isAlone
            && !run.watch.isPlanVoid()
            && snapshot.undrainedNodes().isEmpty()
            && snapshot.after(pass.changes).meets(goal);
    ReportWaits.Settled settled = run.waits.afterMoves(snapshot, pass.changes, wasTheLast);
    snapshot = settled.snapshot;
    passesThatFreedNothing = settled.freedSpace ? 0 : passesThatFreedNothing + 1;
    if (passesThatFreedNothing == MAX_PASSES_THAT_FREE_NOTHING) {
      return Optional.of(Ending.NOTHING_FREED);
    }
    // Clients' writes would otherwise give every pass a few blocks to move, for ever.
    int maxIdlePasses = run.job.flags.idleIterations;
    return maxIdlePasses >= 0 && passesThatRanOut >= Math.max(1, maxIdlePasses)
        ? Optional.of(Ending.STUCK)
        : Optional.empty();
  }

  @Override
  public Ending end(Ending whyItStopped) {
    run.table.end(snapshot.bytesToMove(goal));
    if (run.hasMovedAnything()) {
      PlanNotes.printBalance(snapshot, run.console);
    }
    PlanNotes.printCaps(snapshot, run.console);
    for (DatanodeInfo node : snapshot.undrainedNodes()) {
      run.console.line(
          quote(node.getHostName())
              + " has weight 0 but still holds "
              + node.getNumBlocks()
              + " blocks");
    }
    return judge(whyItStopped);
  }

  private Ending judge(Ending whyItStopped) {
    if (!snapshot.meets(goal) || whyItStopped == Ending.NOTHING_FREED) {
      return whyItStopped;
    }
    if (!snapshot.undrainedNodes().isEmpty()) {
      return Ending.NOT_DRAINED;
    }
    if (snapshot.meetsWithoutRestrictions(goal)) {
      return Ending.BALANCED;
    }
    return run.hasMovedAnything() ? Ending.BALANCED_WITHIN_LISTS : Ending.LISTS_ALLOW_NOTHING;
  }

  private PassResult moveWith(MoveLedger.Reach reach, HotBlocks hot)
      throws IOException, InterruptedException {
    PassContext pass = new PassContext(run, snapshot);
    Map<StorageType, ByteChooser> choosers = new EnumMap<>(StorageType.class);
    for (GroupPlan group : snapshot.failing(goal)) {
      choosers.put(group.type(), new ByteChooser(pass, group, reach, hot));
    }
    PassResult result = new MovePass(run, pass, choosers).run(snapshot.bytesToMove(goal));
    plannedBytes = choosers.values().stream().mapToLong(ByteChooser::plannedBytes).sum();
    wasLimited = choosers.values().stream().anyMatch(ByteChooser::wasLimited);
    return result;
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
