package io.hdfsentropy.monitor.recovery;

import io.hdfsentropy.core.recovery.CopyOutcome;
import io.hdfsentropy.core.recovery.HandOver;
import io.hdfsentropy.core.recovery.RecoveryScheduler;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.core.recovery.Workload;
import io.hdfsentropy.core.recovery.progress.RecoveryPace;
import io.hdfsentropy.core.recovery.progress.RecoveryProgress;
import io.hdfsentropy.core.recovery.progress.RecoveryState;
import io.hdfsentropy.monitor.lock.NamesystemLock;
import io.hdfsentropy.support.runtime.FaultLog;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides each round whether recovery is the monitor's or Hadoop's, and keeps its progress. */
public final class RecoveryLoop {
  private static final Logger LOG = LoggerFactory.getLogger(RecoveryLoop.class);

  /** One block may fault again and again, and the rounds in between would hold Hadoop back. */
  private static final long REST_AFTER_FAULT_MILLIS = 60_000;

  private final HandOver<BlockInfo> handOver = new HandOver<>(RecoveryScheduler.MAX_BLOCKS);

  private final RecoveryLog log = new RecoveryLog();
  private final RecoveryPace pace = new RecoveryPace();
  private final FaultLog faults = new FaultLog(LOG, "Recovery fell back to stock for a minute");
  private final StockGate gate;
  private final NamesystemLock lock;
  private final EntropyRecoveryBridge bridge;
  private final RecoveryObserver observer;
  private final QueueScanner scanner;
  private final StalledCopies stalled;
  private final RecoveryScheduler<BlockInfo> scheduler =
      new RecoveryScheduler<>(handOver, log::count, new Random());
  private volatile RecoveryProgress progress = RecoveryProgress.of(RecoveryState.INACTIVE);
  private long restUntilMillis = Long.MIN_VALUE;
  private boolean standingAside;

  public RecoveryLoop(
      FSNamesystem namesystem,
      Configuration conf,
      RecoveryObserver observer,
      ToDoubleFunction<BlockInfo> heat,
      BooleanSupplier isPaused)
      throws ReflectiveOperationException {
    this.gate =
        new StockGate(handOver, isPaused, new StreamLimits(namesystem.getBlockManager(), conf));
    this.lock = new NamesystemLock(namesystem);
    this.bridge = lock.installBridge(gate);
    this.observer = observer;
    this.scanner = new QueueScanner(bridge, lock, heat, handOver);
    this.stalled =
        new StalledCopies(bridge.orders(), lock, observer.copies(), observer::isResponsive);
  }

  public void runRound() throws InterruptedException {
    try {
      RecoveryState state = recover();
      if (state == RecoveryState.FALLEN_BACK) {
        gate.release();
      } else {
        gate.hold();
      }
      publish(state);
    } catch (RuntimeException | LinkageError e) {
      gate.release();
      restUntilMillis = Time.monotonicNow() + REST_AFTER_FAULT_MILLIS;
      faults.record(e);
    }
  }

  public void release() {
    gate.release();
  }

  /** Asks the gate for the state, since a loop that has stalled cannot say so itself. */
  public RecoveryProgress progress() {
    if (gate.isHeld()) {
      return progress;
    }
    return progress.withState(gate.isPaused() ? RecoveryState.PAUSED : RecoveryState.FALLEN_BACK);
  }

  public Workload workloadOf(DatanodeDescriptor node, TaskLimits limits) {
    return observer.workloads().of(node, limits);
  }

  public long attempts(CopyOutcome outcome) {
    return log.total(outcome);
  }

  /** How many of the orders were decodes. */
  public long decodesOrdered() {
    return observer.copies().decodesOrdered();
  }

  public long fallBacks() {
    return faults.count() + gate.fallBacks() + log.timesStoodAside();
  }

  private RecoveryState recover() throws InterruptedException {
    int queued = bridge.queuedBlockCount();
    standingAside = standingAside && queued >= RecoveryScheduler.MAX_BLOCKS;
    if (standingAside || Time.monotonicNow() < restUntilMillis) {
      forgetBlocks();
      return RecoveryState.FALLEN_BACK;
    }
    observer.update(bridge::isPending);
    if (!gate.isPaused()) {
      // During a pause, the orders that wait are Hadoop's.
      stalled.release();
    }
    if (queued == 0 || gate.isPaused() || !lock.mayRecover()) {
      forgetBlocks();
    } else if (scheduler.offer(scanner.next())) {
      // The first orders after a start or a rest need the raised stream limits too.
      gate.hold();
      OrderQueues queues =
          new OrderQueues(bridge.orders(), observer.copies(), handOver.hasWaitingBlocks());
      scheduler.orderCopies(
          new CopyDispatcher(
              bridge, lock, observer.observe(), observer.copies(), observer.workloads(), queues));
    }
    if (handOver.isOverwhelmed()) {
      // Past this bound, hopeless blocks may be hiding others that could be saved.
      standingAside = true;
      log.standingAside(RecoveryScheduler.MAX_BLOCKS);
      return RecoveryState.FALLEN_BACK;
    }
    return lock.mayRecover() ? RecoveryState.RECOVERING : RecoveryState.INACTIVE;
  }

  private void forgetBlocks() {
    scanner.restart();
    scheduler.forgetBlocks();
  }

  private void publish(RecoveryState state) {
    progress =
        pace.progress(
            state, bridge.queuedBlockCount(), bridge.pendingBlockCount(), Time.monotonicNow());
    log.report(progress());
  }
}
