package io.hdfsentropy.monitor.recovery;

import com.google.common.primitives.Longs;
import io.hdfsentropy.core.recovery.HandOver;
import io.hdfsentropy.core.recovery.QueuedBlock;
import io.hdfsentropy.monitor.lock.NamesystemLock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.apache.hadoop.util.Time;

/** Scans Hadoop's queue, a part each round, for the blocks that the monitor is to repair. */
final class QueueScanner {
  private static final int SLICE_BLOCKS = 2_000;
  private static final int MAX_SLICES_PER_ROUND = 10;

  /** The scan must outrun the copies by far, or hot blocks would be found no sooner than others. */
  private static final int SCANNED_PER_CHANGE = 4;

  /** The scan keeps at least this pace, even if the queue hardly changes. */
  private static final int SCANNED_PER_MILLI = 10;

  private final EntropyRecoveryBridge bridge;
  private final NamesystemLock lock;
  private final ToDoubleFunction<BlockInfo> heat;
  private final HandOver<BlockInfo> handOver;

  private long lastQueued;
  private long blocksOwed;
  private long lastMillis = Time.monotonicNow();

  QueueScanner(
      EntropyRecoveryBridge bridge,
      NamesystemLock lock,
      ToDoubleFunction<BlockInfo> heat,
      HandOver<BlockInfo> handOver) {
    this.bridge = bridge;
    this.lock = lock;
    this.heat = heat;
    this.handOver = handOver;
  }

  /** Returns those of the next blocks that are for the ring, each with its level and heat. */
  List<QueuedBlock<BlockInfo>> next() throws InterruptedException {
    List<QueuedBlock<BlockInfo>> forTheRing = new ArrayList<>();
    int found = SLICE_BLOCKS;
    for (int slices = slicesDue(); found == SLICE_BLOCKS && slices > 0; slices--) {
      List<List<BlockInfo>> byLevel = new ArrayList<>();
      lock.recover(() -> byLevel.addAll(bridge.nextSlice(SLICE_BLOCKS)));
      found = byLevel.stream().mapToInt(List::size).sum();
      for (int level = 0; level < byLevel.size(); level++) {
        for (BlockInfo block : byLevel.get(level)) {
          // A last replica's second copy goes after the first copies of all others.
          int rank = level == 0 && bridge.hasPendingCopy(block) ? 1 : level;
          QueuedBlock<BlockInfo> entry = QueuedBlock.of(block, rank, heat.applyAsDouble(block));
          if (isForTheRing(entry)) {
            forTheRing.add(entry);
          }
        }
      }
    }
    return forTheRing;
  }

  /** Must be called when the blocks found so far are forgotten, so that the scan catches up. */
  void restart() {
    lastQueued = 0;
  }

  /** Paces the scan by how fast the queue changes, since each block costs time under the lock. */
  private int slicesDue() {
    long queued = bridge.queuedBlockCount();
    long now = Time.monotonicNow();
    long blocksDue =
        Math.max(
            SCANNED_PER_CHANGE * Math.abs(queued - lastQueued),
            SCANNED_PER_MILLI * (now - lastMillis));
    blocksOwed = Math.min(queued, blocksOwed + blocksDue);
    lastMillis = now;
    lastQueued = queued;
    long slices = Longs.constrainToRange(blocksOwed / SLICE_BLOCKS, 1, MAX_SLICES_PER_ROUND);
    blocksOwed = Math.max(0, blocksOwed - slices * SLICE_BLOCKS);
    return (int) slices;
  }

  /** A group gets one order at a time. Waiting ones would only crowd others out of the backlog. */
  private boolean isForTheRing(QueuedBlock<BlockInfo> entry) {
    return !handOver.claims(entry.block(), entry.level(), entry.heat())
        && !(entry.block().isStriped() && bridge.hasPendingCopy(entry.block()));
  }
}
