package io.hdfsentropy.balancer;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Comparators;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.fs.StorageType;

/**
 * Carries out one plan. A move starts the moment that another frees its nodes: there are no rounds.
 * All choosing happens on the caller's thread; the other threads only wait on sockets.
 */
final class MovePass {
  /** Bounds the memory of a pass, however many blocks the cluster has. */
  private static final int MAX_BLOCKS = 500_000;

  private static final Duration TICK = Duration.ofMillis(250);

  /** While the pace holds moves back, the time at which one is due is not known here. */
  private static final Duration PACED_TICK = Duration.ofMillis(10);

  private static final Duration MAX_CHOOSING_TIME = Duration.ofSeconds(1);

  /** Hadoop's launcher sends SIGKILL five seconds after SIGTERM. */
  private static final Duration GRACE_AFTER_A_STOP = Duration.ofSeconds(2);

  private final PassContext pass;
  private final Budget budget;
  private final ClusterWatch watch;
  private final ProgressTable table;
  private final Map<StorageType, ? extends MoveChooser> choosers;
  private final Stopwatch age = Stopwatch.createStarted();

  MovePass(RunContext run, PassContext pass, Map<StorageType, ? extends MoveChooser> choosers) {
    this.pass = pass;
    this.budget = run.budget;
    this.watch = run.watch;
    this.table = run.table;
    this.choosers = choosers;
  }

  PassResult run(long bytesToMove) throws IOException, InterruptedException {
    pass.tally.beginPass();
    pass.pacing.beginPass(pass, choosers.values(), bytesToMove);
    try (RunningMoves moves = new RunningMoves(pass, this::undo)) {
      Duration choosingTook = startMoves(moves);
      while (!budget.isStopRequested()
          && (moves.count() > 0
              || (mayGoOn() && (pass.health.isAnyResting() || pass.wasHeldBack())))) {
        table.progress(moves.bytes());
        moves.awaitAny(pass.wasHeldBack() ? Comparators.max(PACED_TICK, choosingTook) : TICK);
        watch.look();
        pass.health.wakeRested();
        pass.pacing.update();
        choosingTook = mayGoOn() ? startMoves(moves) : Duration.ZERO;
      }
      awaitLastMoves(moves);
      return new PassResult(pass, moves.changes(), /* wasCutShort= */ !mayGoOn());
    } finally {
      pass.pacing.endPass();
    }
  }

  private static void awaitLastMoves(RunningMoves moves) throws InterruptedException {
    Stopwatch stopping = Stopwatch.createStarted();
    while (moves.count() > 0 && stopping.elapsed().compareTo(GRACE_AFTER_A_STOP) < 0) {
      moves.awaitAny(TICK);
    }
  }

  /** Always from the most urgent source that can give, so that it gets the scarce slots. */
  private Duration startMoves(RunningMoves moves) throws IOException {
    pass.beginChoosing();
    // Listing thousands of sources takes minutes, in which ended moves must not be left waiting.
    Stopwatch choosing = Stopwatch.createStarted();
    BooleanSupplier hasTime =
        () ->
            mayGoOn()
                && (moves.count() == 0 || choosing.elapsed().compareTo(MAX_CHOOSING_TIME) < 0);
    for (MoveChooser chooser : choosers.values()) {
      Set<String> blocked = new HashSet<>();
      while (moves.count() < pass.job.limits.maxMoves) {
        Optional<Move> move = nextMove(chooser, blocked, hasTime);
        if (!move.isPresent()) {
          break;
        }
        if (budget.trySpend(move.get().replica().bytes())) {
          moves.start(move.get());
        } else {
          chooser.cancel(move.get());
        }
      }
    }
    return choosing.elapsed();
  }

  private Optional<Move> nextMove(MoveChooser chooser, Set<String> blocked, BooleanSupplier hasTime)
      throws IOException {
    for (String source : chooser.sources()) {
      if (!blocked.contains(source) && hasTime.getAsBoolean()) {
        Optional<Move> move = chooser.next(source);
        if (move.isPresent()) {
          return move;
        }
        blocked.add(source);
      }
    }
    return Optional.empty();
  }

  private boolean mayGoOn() {
    return !budget.ending().isPresent()
        && !watch.isPlanVoid()
        && pass.moved.size() < MAX_BLOCKS
        && age.elapsed().compareTo(pass.job.limits.maxPassTime) < 0;
  }

  private void undo(Move move) {
    budget.refund(move.replica().bytes());
    requireNonNull(choosers.get(move.replica().storageType())).cancel(move);
  }
}
