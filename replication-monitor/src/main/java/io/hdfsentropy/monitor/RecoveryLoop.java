package io.hdfsentropy.monitor;

import com.google.common.collect.Iterables;
import io.hdfsentropy.cluster.DisksWatcher;
import io.hdfsentropy.cluster.FaultLog;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.recovery.HandOver;
import io.hdfsentropy.core.recovery.RecoveryBacklog;
import io.hdfsentropy.core.recovery.RingMode;
import io.hdfsentropy.settings.HadoopSettings;
import io.hdfsentropy.settings.Settings;
import java.util.ArrayList;
import java.util.Collections;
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
  private static final int MAX_ATTEMPTS_PER_ROUND = 20_000;

  /** After this many blocks that have to wait, the nodes that the urgent ones need are all busy. */
  private static final int MAX_WAITS_PER_ROUND = 500;

  private final RecoveryBacklog<BlockInfo> backlog = new RecoveryBacklog<>(MAX_BLOCKS);
  private final HandOver<BlockInfo> handOver = new HandOver<>(MAX_BLOCKS);
  private final StockGate gate = new StockGate(handOver);

  private final RecoveryLog log = new RecoveryLog();
  private final FaultLog faults = new FaultLog(LOG, "Recovery fell back to stock");
  private final CopiesInFlight copies;
  private final NamesystemLock lock;
  private final RecoveryObserver observer;
  private final Supplier<DiskTable> disks;
  private final ToDoubleFunction<BlockInfo> heat;
  private final RingMode mode;
  private final EntropyRecoveryBridge bridge;
  private boolean standingAside;
  private int waitsThisRound;

  RecoveryLoop(FSNamesystem namesystem, Configuration conf, ToDoubleFunction<BlockInfo> heat)
      throws ReflectiveOperationException {
    this.copies = new CopiesInFlight(HadoopSettings.heartbeat(conf));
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

  boolean isHoldingStockBack() {
    return gate.isHeld();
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
    dispatch(table, survey());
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

  /** Offers the next part of the queue to the backlog, and returns that part. */
  private List<RecoveryBacklog.Entry<BlockInfo>> survey() throws InterruptedException {
    List<RecoveryBacklog.Entry<BlockInfo>> surveyed = new ArrayList<>();
    int found = SLICE_BLOCKS;
    for (int slices = 0; found == SLICE_BLOCKS && slices < MAX_SLICES_PER_ROUND; slices++) {
      List<List<BlockInfo>> byLevel = new ArrayList<>();
      lock.recover(() -> byLevel.addAll(bridge.nextSlice(SLICE_BLOCKS)));
      found = byLevel.stream().mapToInt(List::size).sum();
      for (int level = 0; level < byLevel.size(); level++) {
        for (BlockInfo block : byLevel.get(level)) {
          double blockHeat = heat.applyAsDouble(block);
          if (!handOver.claims(block, level, blockHeat)) {
            backlog.offer(block, level, blockHeat);
            surveyed.add(RecoveryBacklog.Entry.of(block, level, blockHeat));
          }
        }
      }
    }
    return surveyed;
  }

  private void dispatch(DiskTable table, List<RecoveryBacklog.Entry<BlockInfo>> surveyed)
      throws InterruptedException {
    if (backlog.size() == 0) {
      return;
    }
    CopyDispatcher dispatcher =
        new CopyDispatcher(bridge, observer.observe(table, copies), mode, copies);
    attempt(backlog.mostUrgent(MAX_ATTEMPTS_PER_ROUND), dispatcher);
    if (waitsThisRound >= MAX_WAITS_PER_ROUND) {
      // The urgent blocks may all wait for one node. Others may use what they leave idle.
      Collections.shuffle(surveyed);
      attempt(surveyed, dispatcher);
    }
  }

  private void attempt(List<RecoveryBacklog.Entry<BlockInfo>> entries, CopyDispatcher dispatcher)
      throws InterruptedException {
    waitsThisRound = 0;
    lock.recoverEach(
        Iterables.filter(entries, entry -> waitsThisRound < MAX_WAITS_PER_ROUND),
        entry -> settle(entry, dispatcher.attempt(entry.block(), entry.level())));
  }

  private void settle(RecoveryBacklog.Entry<BlockInfo> entry, Attempt attempt) {
    log.count(attempt);
    if (attempt.fate == Attempt.Fate.WAITS) {
      waitsThisRound++;
    } else {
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
