package io.hdfsentropy.balancer.execute;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.Sets;
import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.balancer.plan.GroupPlan;
import io.hdfsentropy.balancer.plan.UsageChanges;
import io.hdfsentropy.balancer.report.PlanNotes;
import io.hdfsentropy.core.balance.MoveLedger;
import io.hdfsentropy.core.heat.HotBlocks;
import io.hdfsentropy.core.moves.ByteMoveChooser;
import io.hdfsentropy.core.moves.IterationResult;
import io.hdfsentropy.core.moves.SkipReason;
import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings each node's bytes to its target, by the NameNode's reports after each iteration. */
final class ByteObjective implements Objective {
  private static final Logger LOG = LoggerFactory.getLogger(ByteObjective.class);
  private static final int MAX_ITERATIONS_THAT_FREE_NOTHING = 2;
  private static final double LEAST_PART_OF_A_PLAN = 0.1;

  private final Turn turn;
  private ClusterSnapshot snapshot;
  private UsageChanges changes = new UsageChanges();
  private int iterationsThatFreedNothing;
  private int iterationsThatRanOut;

  /** What the last iteration should have moved. */
  private long plannedBytes;

  /** Whether max-size-to-move has held the last iteration back. */
  private boolean wasLimited;

  private boolean metTrouble;

  ByteObjective(Turn turn, ClusterSnapshot first) {
    this.turn = turn;
    this.snapshot = first;
  }

  @Override
  public void begin() throws IOException, InterruptedException {
    if (turn.lock.wasJustReleased) {
      snapshot = turn.waits.afterPredecessorsDeletions(snapshot);
    }
    PlanNotes.printAssumptions(snapshot, turn.options, turn.console);
    PlanNotes.printBalance(snapshot, turn.console);
  }

  @Override
  public boolean isDone() {
    return snapshot.isBalanced();
  }

  @Override
  public void replan(ClusterSnapshot fresh) {
    snapshot = fresh;
  }

  @Override
  public IterationResult move() throws IOException, InterruptedException {
    turn.table.beginIteration(snapshot.bytesToMove());
    turn.watch.startWatching(snapshot.nodes().values());
    HotBlocks hot = hotBlocks();
    for (MoveLedger.Reach reach = MoveLedger.Reach.BOTH_QUOTAS; ; ) {
      IterationResult result = moveWith(reach, hot);
      Optional<MoveLedger.Reach> wider = result.reachAfter(reach);
      if (!wider.isPresent()) {
        return result;
      }
      reach = wider.get();
    }
  }

  @Override
  public Optional<StopReason> settle(IterationResult result)
      throws IOException, InterruptedException {
    boolean ranOutOfMoves =
        !result.wasCutShort
            && !wasLimited
            && changes.movedBytes() < LEAST_PART_OF_A_PLAN * plannedBytes;
    iterationsThatRanOut = ranOutOfMoves ? iterationsThatRanOut + 1 : 0;
    // A lone nameservice need not wait for the reports of its last moves, but others plan on them.
    boolean wasTheLast =
        turn.run.locks.size() == 1
            && !turn.watch.isPlanVoid()
            && snapshot.undrainedNodes().isEmpty()
            && snapshot.after(changes).isBalanced();
    boolean madeRoomWithKeptReplicas = snapshot.lacksRoom() && changes.hasKeptReplicas();
    ReportWaits.Settled settled = turn.waits.afterMoves(snapshot, changes, wasTheLast);
    snapshot = settled.snapshot;
    iterationsThatFreedNothing = settled.freedSpace ? 0 : iterationsThatFreedNothing + 1;
    if (iterationsThatFreedNothing == MAX_ITERATIONS_THAT_FREE_NOTHING) {
      return Optional.of(StopReason.NOTHING_FREED);
    }
    if (madeRoomWithKeptReplicas) {
      turn.run.news.outOfOldData(turn.lock.nameservice);
    } else if (settled.freedSpace && result.wasCutShort) {
      turn.run.news.makingRoom(turn.lock.nameservice);
    }
    // Clients' writes would otherwise give every iteration a few blocks to move, for ever.
    int maxIdleIterations = turn.options.flags.idleIterations;
    return maxIdleIterations >= 0 && iterationsThatRanOut >= Math.max(1, maxIdleIterations)
        ? Optional.of(StopReason.STUCK)
        : Optional.empty();
  }

  @Override
  public StopReason end(StopReason stopped) {
    turn.table.end(snapshot.bytesToMove());
    if (turn.hasMovedAnything()) {
      PlanNotes.printBalance(snapshot, turn.console);
    }
    PlanNotes.printCaps(snapshot, turn.console);
    for (DatanodeInfo node : snapshot.undrainedNodes()) {
      turn.console.line(
          quote(node.getHostName())
              + " has weight 0 but still holds "
              + node.getNumBlocks()
              + " blocks");
    }
    StopReason verdict = judge(stopped);
    boolean lacksRoom = snapshot.lacksRoom();
    if (verdict == StopReason.RULES_ALLOW_NO_MORE
        && lacksRoom
        && turn.stats.skips().contains(SkipReason.KEPT)) {
      turn.run.news.outOfOldData(turn.lock.nameservice);
    } else if (verdict.status == ExitStatus.SUCCESS && (!lacksRoom || turn.hasMovedAnything())) {
      turn.run.news.makingRoom(turn.lock.nameservice);
    }
    return verdict;
  }

  /** Whether nothing but the rules has kept the last iteration from moving more. */
  private boolean isHeldByRules() {
    Set<SkipReason> obstacles =
        Sets.filter(
            turn.stats.skips().elementSet(),
            reason -> reason.scope == SkipReason.Scope.ITERATION && reason != SkipReason.NO_ROOM);
    return !metTrouble
        && !obstacles.isEmpty()
        && obstacles.stream().allMatch(SkipReason::isARule)
        && snapshot.undrainedNodes().isEmpty()
        && !snapshot.hasBytesToDrain();
  }

  private StopReason judge(StopReason stopped) {
    boolean ranOutOfMoves = stopped == StopReason.NOTHING_MOVABLE || stopped == StopReason.STUCK;
    if (ranOutOfMoves && !snapshot.isBalanced() && isHeldByRules()) {
      return StopReason.RULES_ALLOW_NO_MORE;
    }
    if (!snapshot.isBalanced() || stopped == StopReason.NOTHING_FREED) {
      return stopped;
    }
    if (!snapshot.undrainedNodes().isEmpty()) {
      return StopReason.NOT_DRAINED;
    }
    if (snapshot.isBalancedWithoutRestrictions()) {
      return StopReason.BALANCED;
    }
    return turn.hasMovedAnything()
        ? StopReason.BALANCED_WITHIN_LISTS
        : StopReason.LISTS_ALLOW_NOTHING;
  }

  private IterationResult moveWith(MoveLedger.Reach reach, HotBlocks hot)
      throws IOException, InterruptedException {
    Iteration iteration = new Iteration(turn, snapshot);
    List<ByteMoveChooser> choosers = new ArrayList<>();
    for (GroupPlan group : snapshot.unbalanced()) {
      choosers.add(
          new ByteMoveChooser(
              iteration.scheduler,
              group.storages,
              group.quotas(),
              reach,
              hot,
              snapshot.requestsOf(group, hot)));
    }
    choosers.forEach(iteration.scheduler::add);
    IterationResult result = iteration.run(snapshot.bytesToMove());
    changes = iteration.changes;
    metTrouble = result.metTrouble;
    plannedBytes = choosers.stream().mapToLong(ByteMoveChooser::plannedBytes).sum();
    wasLimited = choosers.stream().anyMatch(ByteMoveChooser::wasLimited);
    return result;
  }

  /** Bytes can be balanced without the monitor, so its absence is no failure. */
  private HotBlocks hotBlocks() {
    try {
      return turn.lock.nameservice.hotBlocks(snapshot.nodes().keySet());
    } catch (IOException e) {
      LOG.info(
          "Every block counts as cold, since the NameNode tells no heat: {}", UserText.causeOf(e));
      return HotBlocks.NONE;
    }
  }
}
