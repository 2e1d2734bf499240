package io.hdfsentropy.monitor.recovery;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.hdfsentropy.core.recovery.CopyOutcome;
import io.hdfsentropy.core.recovery.QueuedBlock;
import io.hdfsentropy.core.recovery.RecoveryScheduler;
import io.hdfsentropy.monitor.lock.NamesystemLock;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyBlockFacts;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.apache.hadoop.hdfs.server.namenode.EntropyLockBridge.Part;
import org.apache.hadoop.util.Time;

/**
 * For one round, turns batches of blocks into copies and decodes. As Hadoop does, it inspects the
 * blocks under the lock, chooses their nodes without it, and takes it again to give the orders.
 */
final class CopyDispatcher implements RecoveryScheduler.Dispatcher<BlockInfo> {
  /** Keeps the view of the nodes fresh, and a busy round from being taken for a stall. */
  private static final long MAX_ROUND_MILLIS = 1_500;

  /** One block on its way through inspection, planning and ordering. */
  private static final class Work {
    final QueuedBlock<BlockInfo> entry;
    Optional<EntropyBlockFacts> facts = Optional.empty();
    Optional<RepairAttempt> attempt = Optional.empty();

    /** Stays empty if the block changes between the steps, and is to be tried again. */
    Optional<CopyOutcome> outcome = Optional.empty();

    Work(QueuedBlock<BlockInfo> entry) {
      this.entry = entry;
    }
  }

  private final EntropyRecoveryBridge bridge;
  private final NamesystemLock lock;
  private final RecoveryView view;
  private final CopiesInFlight copies;
  private final NodeWorkloads workloads;
  private final OrderQueues queues;
  private final RepairPlanner planner;
  private final long deadlineMillis = Time.monotonicNow() + MAX_ROUND_MILLIS;

  CopyDispatcher(
      EntropyRecoveryBridge bridge,
      NamesystemLock lock,
      RecoveryView view,
      CopiesInFlight copies,
      NodeWorkloads workloads,
      OrderQueues queues) {
    this.bridge = bridge;
    this.lock = lock;
    this.view = view;
    this.copies = copies;
    this.workloads = workloads;
    this.queues = queues;
    this.planner = new RepairPlanner(view, copies, queues);
  }

  @Override
  public int nodeCount() {
    return view.nodeCount();
  }

  @Override
  public boolean mayGoOn() {
    return Time.monotonicNow() < deadlineMillis && lock.mayRecover();
  }

  /** Most blocks have only busy holders, and this test spares them the lock. */
  @Override
  public boolean hasOnlyBusyHolders(QueuedBlock<BlockInfo> entry) {
    return planner.hasOnlyBusyHolders(entry, bridge.peekAtHolders(entry.block()));
  }

  @Override
  public void dispatch(
      List<QueuedBlock<BlockInfo>> entries, BiConsumer<QueuedBlock<BlockInfo>, CopyOutcome> report)
      throws InterruptedException {
    List<Work> batch = entries.stream().map(Work::new).collect(toImmutableList());
    lock.readEach(
        Part.GLOBAL,
        batch.stream()
            .filter(work -> bridge.isQueued(work.entry.block()))
            .collect(toImmutableList()),
        work -> work.facts = Optional.of(bridge.inspect(work.entry.block())));
    for (Work work : batch) {
      work.facts
          .filter(EntropyBlockFacts::needsCopy)
          .ifPresent(facts -> work.outcome = plan(work, facts));
    }
    lock.recoverEach(
        batch.stream().filter(work -> !work.outcome.isPresent()).collect(toImmutableList()),
        this::commit);
    queues.forgetPlans();
    for (Work work : batch) {
      work.outcome.ifPresent(
          outcome -> {
            work.attempt.ifPresent(attempt -> remember(work.entry.block(), attempt));
            report.accept(work.entry, outcome);
          });
    }
  }

  /** Returns the reason why the block gets no order; empty if it has been planned one. */
  private Optional<CopyOutcome> plan(Work work, EntropyBlockFacts facts) {
    if (facts.isGroupUnderRepair()) {
      return Optional.of(CopyOutcome.GROUP_UNDER_REPAIR);
    }
    BlockInfo block = work.entry.block();
    work.attempt =
        bridge
            .repairOf(facts)
            .map(repair -> new RepairAttempt(repair, copies.lastRouteOf(block), view));
    CopyOutcome outcome =
        work.attempt
            .map(attempt -> planner.plan(work.entry, attempt))
            .orElse(CopyOutcome.NOT_FOR_THE_RING);
    return outcome == CopyOutcome.COPY_ORDERED ? Optional.empty() : Optional.of(outcome);
  }

  private void commit(Work work) {
    if (!work.attempt.isPresent()) {
      bridge.dequeueUnlessNeeded(work.entry.block(), work.entry.level());
      work.outcome = Optional.of(CopyOutcome.NO_LONGER_NEEDED);
    } else if (work.attempt.get().repair.order(work.entry.level())) {
      work.outcome = Optional.of(CopyOutcome.COPY_ORDERED);
    }
  }

  private void remember(BlockInfo block, RepairAttempt attempt) {
    for (Route route : attempt.routes) {
      copies.add(block, route, attempt.isRetry());
      workloads.charge(route, attempt.repair.bytes());
    }
  }
}
