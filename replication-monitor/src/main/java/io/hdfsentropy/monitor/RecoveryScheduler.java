package io.hdfsentropy.monitor;

import com.google.common.collect.Iterators;
import io.hdfsentropy.core.recovery.HandOver;
import io.hdfsentropy.core.recovery.RecoveryBacklog;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.core.recovery.Workload;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.apache.hadoop.util.Time;

/**
 * Orders copies of the most urgent blocks that the survey has found. A block stays in Hadoop's
 * queue until its copy is ordered, so whatever happens here, none is forgotten.
 */
final class RecoveryScheduler {
  /** The bound of the backlog, and of the blocks that are handed over. */
  static final int MAX_BLOCKS = 100_000;

  private static final int MAX_ATTEMPTS_PER_ROUND = 20_000;

  /** Keeps the view of the nodes fresh, and a busy round from being taken for a stall. */
  private static final long MAX_ATTEMPTING_MILLIS = 1_500;

  /** After this many blocks that have to wait, the nodes that the urgent ones need are all busy. */
  private static final int MIN_WAITS_PER_ROUND = 500;

  private static final int WAITS_PER_NODE = 2;

  /** Few, because the copies of a batch may fill the sources that its later blocks counted on. */
  private static final int BLOCKS_PER_BATCH = 64;

  private final RecoveryBacklog<BlockInfo> backlog = new RecoveryBacklog<>(MAX_BLOCKS);
  private final EntropyRecoveryBridge bridge;
  private final NamesystemLock lock;
  private final RecoveryObserver observer;
  private final QueueSurvey survey;
  private final HandOver<BlockInfo> handOver;
  private final RecoveryLog log;
  private final CopiesInFlight copies;
  private final StalledCopies stalled;
  private int waitsLeft;
  private long deadlineMillis;

  RecoveryScheduler(
      EntropyRecoveryBridge bridge,
      NamesystemLock lock,
      RecoveryObserver observer,
      ToDoubleFunction<BlockInfo> heat,
      HandOver<BlockInfo> handOver,
      RecoveryLog log) {
    this.bridge = bridge;
    this.lock = lock;
    this.observer = observer;
    this.survey = new QueueSurvey(bridge, lock, heat, handOver, log);
    this.handOver = handOver;
    this.log = log;
    this.copies = observer.copies();
    this.stalled = new StalledCopies(bridge.orders(), lock, copies, observer::isResponsive);
  }

  void followCopies() throws InterruptedException {
    observer.update(bridge::isPending);
    stalled.release();
  }

  void orderCopies() throws InterruptedException {
    List<RecoveryBacklog.Entry<BlockInfo>> surveyed = survey.next();
    backlog.beginWave();
    surveyed.forEach(entry -> backlog.offer(entry.block(), entry.level(), entry.heat()));
    if (backlog.size() == 0) {
      return;
    }
    RecoveryView view = observer.observe();
    deadlineMillis = Time.monotonicNow() + MAX_ATTEMPTING_MILLIS;
    CopyDispatcher dispatcher =
        new CopyDispatcher(
            bridge,
            lock,
            view,
            copies,
            observer.workloads(),
            new OrderQueues(bridge.orders(), copies, handOver.hasWaitingBlocks()));
    int maxWaits = Math.max(MIN_WAITS_PER_ROUND, WAITS_PER_NODE * view.nodeCount());
    attempt(
        Iterators.limit(backlog.turns(), MAX_ATTEMPTS_PER_ROUND),
        dispatcher,
        maxWaits,
        backlog::serve);
    if (waitsLeft <= 0) {
      // The urgent blocks may all wait for one node. Others may use what they leave idle.
      Collections.shuffle(surveyed);
      // Each level has its own budget, or the most urgent would use it up on that one node again.
      for (int level = 0; level < EntropyRecoveryBridge.LEVELS; level++) {
        attempt(
            atLevel(level, surveyed), dispatcher, maxWaits, entry -> backlog.remove(entry.block()));
      }
    }
  }

  Workload workloadOf(DatanodeDescriptor node, TaskLimits limits) {
    return observer.workloads().of(node, limits);
  }

  void forgetBlocks() {
    survey.restart();
    backlog.clear();
    handOver.clear();
  }

  private static Iterator<RecoveryBacklog.Entry<BlockInfo>> atLevel(
      int level, List<RecoveryBacklog.Entry<BlockInfo>> entries) {
    return entries.stream().filter(entry -> entry.level() == level).iterator();
  }

  private void attempt(
      Iterator<RecoveryBacklog.Entry<BlockInfo>> entries,
      CopyDispatcher dispatcher,
      int maxWaits,
      Consumer<RecoveryBacklog.Entry<BlockInfo>> onCopy)
      throws InterruptedException {
    waitsLeft = maxWaits;

    while (waitsLeft > 0
        && entries.hasNext()
        && Time.monotonicNow() < deadlineMillis
        && lock.mayRecover()) {
      dispatcher.dispatch(
          nextBatch(entries, dispatcher),
          (entry, attempt) -> {
            if (attempt == Attempt.COPY_ORDERED) {
              onCopy.accept(entry);
            }
            settle(entry, attempt);
          });
    }
  }

  private List<RecoveryBacklog.Entry<BlockInfo>> nextBatch(
      Iterator<RecoveryBacklog.Entry<BlockInfo>> entries, CopyDispatcher dispatcher) {
    List<RecoveryBacklog.Entry<BlockInfo>> batch = new ArrayList<>();
    while (batch.size() < BLOCKS_PER_BATCH && waitsLeft > 0 && entries.hasNext()) {
      RecoveryBacklog.Entry<BlockInfo> entry = entries.next();
      if (dispatcher.hasOnlyBusyHolders(entry)) {
        settle(entry, Attempt.SOURCE_BUSY);
      } else {
        batch.add(entry);
      }
    }
    return batch;
  }

  private void settle(RecoveryBacklog.Entry<BlockInfo> entry, Attempt attempt) {
    log.count(attempt);
    if (attempt.fate == Attempt.Fate.WAITS) {
      waitsLeft--;
    } else {
      backlog.remove(entry.block());
    }
    if (attempt.fate == Attempt.Fate.HANDED_OVER) {
      handOver.add(entry.block(), entry.level(), entry.heat());
    }
  }
}
