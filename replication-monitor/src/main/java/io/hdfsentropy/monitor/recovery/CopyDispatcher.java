package io.hdfsentropy.monitor.recovery;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.hdfsentropy.core.recovery.CopyDecision;
import io.hdfsentropy.core.recovery.CopyOutcome;
import io.hdfsentropy.core.recovery.QueuedBlock;
import io.hdfsentropy.core.recovery.RecoveryScheduler;
import io.hdfsentropy.monitor.lock.NamesystemLock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyBlockFacts;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyBlockRepair;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.apache.hadoop.hdfs.server.namenode.EntropyLockBridge.Part;
import org.apache.hadoop.util.Time;

/**
 * For one round, turns batches of blocks into copies. As Hadoop does, it inspects the blocks under
 * the lock, chooses their nodes without it, and takes it again to give the orders.
 */
final class CopyDispatcher implements RecoveryScheduler.Dispatcher<BlockInfo> {
  /** Keeps the view of the nodes fresh, and a busy round from being taken for a stall. */
  private static final long MAX_ROUND_MILLIS = 1_500;

  /** One block on its way through inspection, planning and ordering. */
  private static final class Work {
    final QueuedBlock<BlockInfo> entry;
    Optional<EntropyBlockFacts> facts = Optional.empty();
    Optional<EntropyBlockRepair> repair = Optional.empty();
    final List<Route> routes = new ArrayList<>();
    boolean isRetry;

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
    // Hadoop puts every block that has only one replica left on level 0.
    boolean mayBeLastReplica = entry.level() == 0;
    boolean hasHolder = false;
    for (DatanodeDescriptor holder : bridge.peekAtHolders(entry.block())) {
      if (view.isOnRing(holder)) {
        hasHolder = true;
        if (view.workloadOf(holder).hasSpareCapacity(mayBeLastReplica)
            && queues.hasRoom(holder, mayBeLastReplica)) {
          return false;
        }
      }
    }
    return hasHolder;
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
            work.repair.ifPresent(repair -> remember(work, repair));
            report.accept(work.entry, outcome);
          });
    }
  }

  /** Gives the work its routes, or returns the reason why it gets none. */
  private Optional<CopyOutcome> plan(Work work, EntropyBlockFacts facts) {
    work.repair = bridge.repairOf(facts);
    if (!work.repair.isPresent()) {
      return Optional.of(CopyOutcome.NOT_FOR_THE_RING);
    }
    EntropyBlockRepair repair = work.repair.get();
    Optional<CopyOutcome> obstacle = planCopy(work, repair);
    // One inspection serves all of a block's copies. But a last replica's second copy has to wait
    // for the first copies of all others.
    boolean goesOn = !obstacle.isPresent() && !repair.isLastReplica();
    while (goesOn && repair.lacksMore()) {
      goesOn = !planCopy(work, repair).isPresent();
    }
    return obstacle;
  }

  private Optional<CopyOutcome> planCopy(Work work, EntropyBlockRepair repair) {
    BlockInfo block = work.entry.block();
    Optional<StorageType> type = repair.wantedStorageType();
    if (!type.isPresent()) {
      return Optional.of(CopyOutcome.NOT_FOR_THE_RING);
    }
    if (!view.hasRoomAnywhere(type.get())) {
      return Optional.of(CopyOutcome.NO_TARGET);
    }
    LostBlock lost = new LostBlock(block, repair, type.get(), view, copies, queues);
    if (lost.isRetry() && copies.hasFailedBefore(block)) {
      return Optional.of(CopyOutcome.FAILED_TWICE);
    }
    work.isRetry |= lost.isRetry();
    CopyDecision<DatanodeDescriptor> decision = view.planner().decide(lost);
    if (decision.outcome() == CopyOutcome.COPY_ORDERED) {
      // This asks again, since a heartbeat may have changed the answer.
      Optional<DatanodeStorageInfo> storage = repair.storageOn(decision.target(), type.get());
      if (!storage.isPresent()) {
        return Optional.of(CopyOutcome.TARGETS_BUSY);
      }
      repair.plan(decision.source(), storage.get());
      work.routes.add(Route.of(decision.source(), decision.target()));
      queues.plan(decision.source());
    }
    view.planner().book(decision, repair.bytes());
    return Optional.of(decision.outcome()).filter(outcome -> outcome != CopyOutcome.COPY_ORDERED);
  }

  private void commit(Work work) {
    if (!work.repair.isPresent()) {
      bridge.dequeueUnlessNeeded(work.entry.block(), work.entry.level());
      work.outcome = Optional.of(CopyOutcome.NO_LONGER_NEEDED);
    } else if (work.repair.get().order(work.entry.level())) {
      work.outcome = Optional.of(CopyOutcome.COPY_ORDERED);
    }
  }

  private void remember(Work work, EntropyBlockRepair repair) {
    for (Route route : work.routes) {
      copies.add(work.entry.block(), route, work.isRetry);
      workloads.charge(route, repair.bytes());
    }
  }
}
