package io.hdfsentropy.monitor;

import io.hdfsentropy.cluster.DisksWatcher;
import io.hdfsentropy.cluster.FaultLog;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.recovery.HandOver;
import io.hdfsentropy.core.recovery.RecoveryBacklog;
import io.hdfsentropy.core.recovery.RingMode;
import io.hdfsentropy.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Each round surveys a part of Hadoop's queue and orders copies of the most urgent blocks. A block
 * stays in that queue until its copy is ordered, so whatever happens here, none is forgotten.
 */
final class RecoveryLoop {
  private static final Logger LOG = LoggerFactory.getLogger(RecoveryLoop.class);

  /** The bound of the backlog, and of the blocks that are handed over. */
  private static final int MAX_BLOCKS = 100_000;

  private static final int SLICE_BLOCKS = 2_000;
  private static final int MAX_SLICES_PER_ROUND = 10;
  private static final int MAX_ATTEMPTS_PER_ROUND = 2_000;

  private final RecoveryBacklog<BlockInfo> backlog = new RecoveryBacklog<>(MAX_BLOCKS);
  private final HandOver<BlockInfo> handOver = new HandOver<>(MAX_BLOCKS);
  private final StockGate gate = new StockGate(handOver);
  private final CopiesInFlight copies = new CopiesInFlight();
  private final RecoveryLog log = new RecoveryLog();
  private final FaultLog faults = new FaultLog(LOG, "Recovery fell back to stock");
  private final NamesystemLock lock;
  private final RecoveryObserver observer;
  private final Supplier<DiskTable> disks;
  private final ToDoubleFunction<BlockInfo> heat;
  private final RingMode mode;
  private final EntropyRecoveryBridge bridge;
  private boolean standingAside;

  RecoveryLoop(FSNamesystem namesystem, Configuration conf, ToDoubleFunction<BlockInfo> heat)
      throws ReflectiveOperationException {
    this.lock = new NamesystemLock(namesystem);
    this.observer = new RecoveryObserver(namesystem.getBlockManager().getDatanodeManager(), conf);
    this.disks = DisksWatcher.open(conf, "recovery");
    this.heat = heat;
    this.mode = Settings.RECOVERY_RING.getOrDefault(conf, LOG);
    this.bridge = lock.installBridge(gate);
  }

  void runRound() throws InterruptedException {
    try {
      recover();
      if (!standingAside) {
        gate.hold();
      }
    } catch (RuntimeException | LinkageError e) {
      gate.release();
      forgetBlocks();
      faults.record(e);
    }
  }

  void release() {
    gate.release();
  }

  long faultCount() {
    return faults.count();
  }

  private void recover() throws InterruptedException {
    DiskTable table = disks.get();
    copies.update(bridge::isPending, observer::isResponsive);
    int queued = bridge.queuedBlockCount();
    standingAside = standingAside && queued >= MAX_BLOCKS;
    if (queued == 0 && copies.isIdle()) {
      log.idle();
    }
    if (queued == 0 || standingAside || !lock.mayRecover()) {
      forgetBlocks();
      return;
    }
    survey();
    dispatch(table);
    log.progress(bridge.queuedBlockCount());
    if (handOver.isFull()) {
      // Past this bound there is no telling whether hopeless blocks hide others that could be
      // saved.
      standingAside = true;
      gate.release();
      forgetBlocks();
      log.standingAside(MAX_BLOCKS);
    }
  }

  private void survey() throws InterruptedException {
    int found = SLICE_BLOCKS;
    for (int slices = 0; found == SLICE_BLOCKS && slices < MAX_SLICES_PER_ROUND; slices++) {
      List<List<BlockInfo>> byLevel = new ArrayList<>();
      lock.recover(() -> byLevel.addAll(bridge.nextSlice(SLICE_BLOCKS)));
      found = 0;
      for (int level = 0; level < byLevel.size(); level++) {
        for (BlockInfo block : byLevel.get(level)) {
          offer(block, level);
          found++;
        }
      }
    }
  }

  private void offer(BlockInfo block, int level) {
    double blockHeat = heat.applyAsDouble(block);
    if (!handOver.claims(block, level, blockHeat)) {
      backlog.offer(block, level, blockHeat);
    }
  }

  private void dispatch(DiskTable table) throws InterruptedException {
    if (backlog.size() == 0) {
      return;
    }
    CopyDispatcher dispatcher =
        new CopyDispatcher(bridge, observer.observe(table, copies), mode, copies);
    lock.recoverEach(
        backlog.mostUrgent(MAX_ATTEMPTS_PER_ROUND),
        entry -> settle(entry, dispatcher.attempt(entry.block(), entry.level())));
  }

  private void settle(RecoveryBacklog.Entry<BlockInfo> entry, Attempt attempt) {
    log.count(attempt);
    if (attempt.fate != Attempt.Fate.WAITS) {
      backlog.remove(entry.block());
    }
    if (attempt.fate == Attempt.Fate.HANDED_OVER) {
      handOver.add(entry.block(), entry.level(), entry.heat());
    }
  }

  private void forgetBlocks() {
    backlog.clear();
    handOver.clear();
  }
}
