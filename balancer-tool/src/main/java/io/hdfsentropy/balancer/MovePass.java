package io.hdfsentropy.balancer;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.hdfsentropy.core.balance.MoveLedger;
import java.io.IOException;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.datatransfer.BlockPinningException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out one plan. A move starts the moment that another frees its nodes: there are no rounds.
 * All choosing happens on the caller's thread; the pool's threads only wait on sockets.
 */
final class MovePass {
  private static final Logger LOG = LoggerFactory.getLogger(MovePass.class);

  /** Bounds the memory of a pass, however many blocks the cluster has. */
  private static final int MAX_BLOCKS = 500_000;

  private final PassContext pass;
  private final BlockMover mover;
  private final Map<StorageType, MoveChooser> choosers = new EnumMap<>(StorageType.class);
  private final IdentityHashMap<Future<?>, Move> running = new IdentityHashMap<>();
  private final UsageChanges changes = new UsageChanges();
  private final Stopwatch age = Stopwatch.createStarted();

  MovePass(
      PassContext pass, BlockMover mover, List<GroupPlan> plans, MoveLedger.Rounding rounding) {
    this.pass = pass;
    this.mover = mover;
    plans.forEach(plan -> choosers.put(plan.type(), new MoveChooser(pass, plan, rounding)));
  }

  UsageChanges run(Runnable onProgress) throws IOException, InterruptedException {
    ExecutorService pool =
        Executors.newCachedThreadPool(
            new ThreadFactoryBuilder()
                .setDaemon(true)
                .setNameFormat("hdfs-entropy-mover-%d")
                .build());
    try {
      CompletionService<Move> moves = new ExecutorCompletionService<>(pool);
      for (startMoves(moves); !running.isEmpty(); startMoves(moves)) {
        for (Future<Move> done = moves.take(); done != null; done = moves.poll()) {
          finish(done);
        }
        onProgress.run();
      }
      return changes;
    } finally {
      pool.shutdownNow();
    }
  }

  /** One move per source in turn, so that the most loaded cannot take every slot. */
  private void startMoves(CompletionService<Move> moves) throws IOException {
    int runningBefore;
    do {
      runningBefore = running.size();
      for (MoveChooser chooser : choosers.values()) {
        for (String source : chooser.sources()) {
          if (!mayStartMore()) {
            return;
          }
          chooser.next(source).ifPresent(move -> start(move, moves));
        }
      }
    } while (running.size() > runningBefore);
  }

  private boolean mayStartMore() {
    return running.size() < pass.limits.maxMoves
        && pass.touchedBlocks.size() < MAX_BLOCKS
        && age.elapsed().compareTo(pass.limits.maxPassTime) < 0;
  }

  private void start(Move move, CompletionService<Move> moves) {
    pass.slots.occupy(move);
    running.put(
        moves.submit(
            () -> {
              mover.move(move);
              return move;
            }),
        move);
  }

  private void finish(Future<Move> done) throws InterruptedException {
    Move move = requireNonNull(running.remove(done));
    try {
      changes.add(done.get());
      pass.slots.release(move, /* failed= */ false);
      pass.tally.blocks++;
      pass.tally.bytes += move.replica().bytes();
    } catch (ExecutionException e) {
      boolean pinned = e.getCause() instanceof BlockPinningException;
      pass.slots.release(move, /* failed= */ !pinned);
      pass.tally.skips.add(pinned ? Skip.PINNED : Skip.FAILED);
      requireNonNull(choosers.get(move.replica().storageType())).cancel(move);
      LOG.warn(
          "Could not move {} from {} to {} through {}: {}",
          move.replica().block(),
          move.replica().source(),
          move.target(),
          move.proxy(),
          String.valueOf(e.getCause()));
    }
  }
}
