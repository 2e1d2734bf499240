package io.hdfsentropy.monitor;

import com.google.common.primitives.Longs;
import io.hdfsentropy.core.recovery.HandOver;
import io.hdfsentropy.core.recovery.RecoveryBacklog;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.apache.hadoop.util.Time;

/** Tours Hadoop's queue, a part each round, and sorts its blocks into the ring's and Hadoop's. */
final class QueueSurvey {
  private static final int SLICE_BLOCKS = 2_000;
  private static final int MAX_SLICES_PER_ROUND = 10;

  /** The tour must outrun the copies by far, or hot blocks would be found no sooner than others. */
  private static final int LOOKS_PER_CHANGE = 4;

  /** For a queue that hardly changes. */
  private static final int LOOKS_PER_MILLI = 10;

  private final EntropyRecoveryBridge bridge;
  private final NamesystemLock lock;
  private final ToDoubleFunction<BlockInfo> heat;
  private final HandOver<BlockInfo> handOver;
  private final RecoveryLog log;
  private long lastQueued;
  private long looksOwed;
  private long lastMillis = Time.monotonicNow();

  QueueSurvey(
      EntropyRecoveryBridge bridge,
      NamesystemLock lock,
      ToDoubleFunction<BlockInfo> heat,
      HandOver<BlockInfo> handOver,
      RecoveryLog log) {
    this.bridge = bridge;
    this.lock = lock;
    this.heat = heat;
    this.handOver = handOver;
    this.log = log;
  }

  /** Returns those of the next blocks that are for the ring, each with its level and heat. */
  List<RecoveryBacklog.Entry<BlockInfo>> next() throws InterruptedException {
    List<RecoveryBacklog.Entry<BlockInfo>> forTheRing = new ArrayList<>();
    int found = SLICE_BLOCKS;
    for (int slices = slicesDue(); found == SLICE_BLOCKS && slices > 0; slices--) {
      List<List<BlockInfo>> byLevel = new ArrayList<>();
      lock.recover(() -> byLevel.addAll(bridge.nextSlice(SLICE_BLOCKS)));
      found = byLevel.stream().mapToInt(List::size).sum();
      for (int level = 0; level < byLevel.size(); level++) {
        for (BlockInfo block : byLevel.get(level)) {
          // A last replica's second copy goes after the first copies of all others.
          int rank = level == 0 && bridge.hasPendingCopy(block) ? 1 : level;
          sort(RecoveryBacklog.Entry.of(block, rank, heat.applyAsDouble(block)), forTheRing);
        }
      }
    }
    return forTheRing;
  }

  /** For when the blocks that were found have been forgotten. */
  void restart() {
    lastQueued = 0;
  }

  /** Each look costs time under the lock, so the tour is as fast as the queue grows or shrinks. */
  private int slicesDue() {
    long queued = bridge.queuedBlockCount();
    long now = Time.monotonicNow();
    long looksDue =
        Math.max(
            LOOKS_PER_CHANGE * Math.abs(queued - lastQueued), LOOKS_PER_MILLI * (now - lastMillis));
    looksOwed = Math.min(queued, looksOwed + looksDue);
    lastMillis = now;
    lastQueued = queued;
    long slices = Longs.constrainToRange(looksOwed / SLICE_BLOCKS, 1, MAX_SLICES_PER_ROUND);
    looksOwed = Math.max(0, looksOwed - slices * SLICE_BLOCKS);
    return (int) slices;
  }

  private void sort(
      RecoveryBacklog.Entry<BlockInfo> entry, List<RecoveryBacklog.Entry<BlockInfo>> forTheRing) {
    if (handOver.claims(entry.block(), entry.level(), entry.heat())) {
      return;
    }
    if (entry.block().isStriped()) {
      // Known without the lock; and in the backlog, many groups would crowd replicated blocks out.
      handOver.add(entry.block(), entry.level(), entry.heat());
      log.count(Attempt.NOT_FOR_THE_RING);
    } else {
      forTheRing.add(entry);
    }
  }
}
