package io.hdfsentropy.balancer.execute;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Comparators;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.balancer.plan.UsageChanges;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.moves.IterationResult;
import io.hdfsentropy.core.moves.MoveScheduler;
import io.hdfsentropy.core.moves.NodeSlots;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.hadoop.util.Time;

/** Carries out one plan. The caller's thread chooses all moves; the others wait on sockets. */
final class Iteration {
  private static final Duration TICK = Duration.ofMillis(250);

  /** Ticks are short while the pace holds moves back, as it does not say when one is due. */
  private static final Duration PACED_TICK = Duration.ofMillis(10);

  private static final Duration MAX_CHOOSING_TIME = Duration.ofSeconds(1);

  /** Hadoop's launcher sends SIGKILL five seconds after SIGTERM. */
  private static final Duration GRACE_AFTER_A_STOP = Duration.ofSeconds(2);

  /** The caller adds its choosers to this scheduler before it runs the iteration. */
  final MoveScheduler scheduler;

  final UsageChanges changes = new UsageChanges();

  private final Turn turn;
  private final ClusterSnapshot snapshot;
  private final BlockMover mover;
  private final Stopwatch age = Stopwatch.createStarted();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder()
              .setDaemon(true)
              .setNameFormat("hdfs-entropy-mover-%d")
              .build());

  /** For each move that has ended, the bookkeeping that the caller's thread has to do. */
  private final BlockingQueue<Runnable> endedMoves = new LinkedBlockingQueue<>();

  Iteration(Turn turn, ClusterSnapshot snapshot) {
    BalancerOptions options = turn.options;
    NodeSlots slots = new NodeSlots(options.limits.moves);
    snapshot.plans().forEach(group -> slots.add(group.storages, group.quotas().takerCount()));
    this.turn = turn;
    this.snapshot = snapshot;
    this.mover = new BlockMover(turn.lock.connector, options.conf, options.limits.maxMoveTime);
    this.scheduler =
        new MoveScheduler(
            new HdfsMoveCluster(snapshot, turn.lock.connector, options, turn.keptBlocks),
            options.limits.moves,
            slots,
            turn.stats,
            turn.run.pacing.pacer,
            Time::monotonicNow);
  }

  IterationResult run(long bytesToMove) throws IOException, InterruptedException {
    turn.run.pacing.beginIteration(
        turn.lock.nameservice, turn.run.locks, snapshot.nodes(), scheduler, bytesToMove);
    try {
      Duration choosingTook = startMoves();
      while (!turn.budget.isStopRequested()
          && (isMoving() || (mayGoOn() && scheduler.isWaiting()))) {
        turn.table.progress(
            scheduler.runningMoves().stream().mapToLong(move -> move.replica.bytes()).sum());
        awaitAnyMove(scheduler.wasHeldBack() ? Comparators.max(PACED_TICK, choosingTook) : TICK);
        turn.watch.check();
        turn.run.pacing.update();
        choosingTook = mayGoOn() ? startMoves() : Duration.ZERO;
      }
      Stopwatch stopping = Stopwatch.createStarted();
      while (isMoving() && stopping.elapsed().compareTo(GRACE_AFTER_A_STOP) < 0) {
        awaitAnyMove(TICK);
      }
      return scheduler.result(/* wasCutShort= */ !mayGoOn());
    } finally {
      // Moves that still run finish or fail on their own, and neither harms a block.
      threads.shutdownNow();
      mover.close();
      scheduler.abandonMoves();
      turn.run.pacing.endIteration();
    }
  }

  /** Listing thousands of sources takes minutes, in which ended moves must not be left waiting. */
  private Duration startMoves() throws IOException {
    Stopwatch choosing = Stopwatch.createStarted();
    scheduler.startMoves(
        this::tryStart,
        () -> mayGoOn() && (!isMoving() || choosing.elapsed().compareTo(MAX_CHOOSING_TIME) < 0));
    return choosing.elapsed();
  }

  private boolean tryStart(Move move) {
    if (!turn.budget.trySpend(move.replica.bytes())) {
      return false;
    }
    threads.execute(() -> carryOut(move));
    return true;
  }

  private void carryOut(Move move) {
    MoveScheduler.Outcome outcome = MoveScheduler.Outcome.FAILED;
    try {
      outcome = mover.move(move, snapshot);
    } finally {
      MoveScheduler.Outcome known = outcome;
      long atMillis = Time.monotonicNow();
      endedMoves.add(() -> ended(move, known, atMillis));
    }
  }

  private void ended(Move move, MoveScheduler.Outcome outcome, long atMillis) {
    scheduler.ended(move, outcome, atMillis);
    if (outcome == MoveScheduler.Outcome.DONE) {
      changes.add(move);
    } else {
      turn.budget.refund(move.replica.bytes());
    }
  }

  /** Returns as soon as a move has ended, and otherwise after the given time. */
  private void awaitAnyMove(Duration time) throws InterruptedException {
    for (Runnable ended = endedMoves.poll(time.toMillis(), MILLISECONDS);
        ended != null;
        ended = endedMoves.poll()) {
      ended.run();
    }
  }

  private boolean isMoving() {
    return !scheduler.runningMoves().isEmpty();
  }

  private boolean mayGoOn() {
    return !turn.budget.stopReason().isPresent()
        && !turn.watch.isPlanVoid()
        && !scheduler.isFull()
        && age.elapsed().compareTo(turn.options.limits.maxIterationTime) < 0;
  }
}
