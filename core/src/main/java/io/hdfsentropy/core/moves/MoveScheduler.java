package io.hdfsentropy.core.moves;

import static java.util.Objects.requireNonNull;

import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.pacing.NodeRole;
import io.hdfsentropy.core.pacing.Pacer;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one plan: it starts a move the moment that another frees its nodes, and keeps the
 * books that all choosers share. There are no rounds. Not thread-safe.
 */
public final class MoveScheduler {
  /** Bounds the memory of an iteration, however many blocks the cluster has. */
  private static final int MAX_BLOCKS = 500_000;

  public enum Outcome {
    DONE,
    PINNED,
    REFUSED_BY_PROXY,
    REFUSED_BY_TARGET,
    FAILED
  }

  final MoveCluster cluster;
  final MoveLimits limits;
  final NodeSlots slots;
  final MoveStats stats;
  final Pacer pacer;
  final LongSupplier clockMillis;
  final MoveFailures failures;
  final MovedBlocks moved = new MovedBlocks();

  private final List<MoveChooser> choosers = new ArrayList<>();
  private final Map<Move, MoveChooser> running = new LinkedHashMap<>();
  private boolean wasHeldBack;

  public MoveScheduler(
      MoveCluster cluster,
      MoveLimits limits,
      NodeSlots slots,
      MoveStats stats,
      Pacer pacer,
      LongSupplier clockMillis) {
    this.cluster = cluster;
    this.limits = limits;
    this.slots = slots;
    this.stats = stats;
    this.pacer = pacer;
    this.clockMillis = clockMillis;
    this.failures = new MoveFailures(limits.restAfterRefusal());
    stats.beginIteration();
  }

  /** Adds the chooser of one storage type. Earlier ones get the free slots first. */
  public void add(MoveChooser chooser) {
    choosers.add(chooser);
  }

  /**
   * Starts moves until no more can start, always from the most urgent source that can give.
   *
   * @param start starts a move, or returns false if the budget does not allow it
   */
  public void startMoves(Predicate<Move> start, BooleanSupplier hasTime)
      throws InterruptedIOException {
    failures.wakeRested(clockMillis.getAsLong());
    wasHeldBack = false;
    for (MoveChooser chooser : choosers) {
      Set<String> blocked = new HashSet<>();
      for (Move move;
          running.size() < limits.maxMoves()
              && (move = nextMove(chooser, blocked, hasTime)) != null; ) {
        if (start.test(move)) {
          running.put(move, chooser);
          slots.occupy(move);
          moved.started(move);
          pacer.started(move, clockMillis.getAsLong());
        } else {
          chooser.cancel(move);
        }
      }
    }
  }

  public void ended(Move move, Outcome outcome, long atMillis) {
    MoveChooser chooser = requireNonNull(running.remove(move));
    slots.release(move);
    moved.ended(move, outcome == Outcome.DONE);
    pacer.ended(move, outcome == Outcome.DONE, atMillis);
    if (outcome == Outcome.DONE) {
      failures.succeeded(move);
      stats.moved(move.replica);
      return;
    }
    chooser.cancel(move);
    if (outcome == Outcome.PINNED) {
      stats.skip(SkipReason.PINNED, move.replica.key());
    } else if (outcome == Outcome.FAILED) {
      failures.failed(move);
      stats.skip(SkipReason.FAILED, move.replica.key());
    } else {
      String refuser = outcome == Outcome.REFUSED_BY_PROXY ? move.proxy : move.target;
      slots.shrink(refuser);
      failures.refused(refuser, atMillis);
      stats.skip(SkipReason.REFUSED, move.replica.key());
    }
  }

  public IterationResult result(boolean wasCutShort) {
    return new IterationResult(
        moved.size() > 0, wasCutShort, wasHeldBack, stats.hasIterationMetTrouble());
  }

  /** Tells the pacer, which outlives the iteration, not to wait for the moves that still run. */
  public void abandonMoves() {
    running
        .keySet()
        .forEach(move -> pacer.ended(move, /* succeeded= */ false, clockMillis.getAsLong()));
    running.clear();
  }

  public Set<Move> runningMoves() {
    return Collections.unmodifiableSet(running.keySet());
  }

  /** Whether the pace ruled out a node the last time that moves were chosen. */
  public boolean wasHeldBack() {
    return wasHeldBack;
  }

  /** Whether moves may become possible without any running move's end. */
  public boolean isWaiting() {
    return wasHeldBack || failures.isAnyResting();
  }

  public boolean isFull() {
    return moved.size() >= MAX_BLOCKS;
  }

  public NodeRole roleOf(String node) {
    return NodeRole.of(
        slots.speedOf(node),
        slots.disksOf(node),
        slots.diskBytesPerSecondOf(node),
        choosers.stream()
            .mapToDouble(chooser -> chooser.growthOf(node))
            .reduce(1, (a, b) -> a * b));
  }

  boolean isFree(String node) {
    if (!slots.isFree(node) || failures.isResting(node)) {
      return false;
    }
    boolean isAdmitted = pacer.admits(node, clockMillis.getAsLong());
    wasHeldBack |= !isAdmitted;
    return isAdmitted;
  }

  private static @Nullable Move nextMove(
      MoveChooser chooser, Set<String> blocked, BooleanSupplier hasTime)
      throws InterruptedIOException {
    for (String source : chooser.sources()) {
      if (!blocked.contains(source) && hasTime.getAsBoolean()) {
        Optional<Move> move = chooser.next(source);
        if (move.isPresent()) {
          return move.get();
        }
        blocked.add(source);
      }
    }
    return null;
  }
}
