package io.hdfsentropy.monitor;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.hdfsentropy.core.recovery.CopyDecision;
import io.hdfsentropy.core.recovery.RecoveryBacklog;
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

/**
 * For one round, turns batches of blocks into copies. As Hadoop does, it inspects the blocks under
 * the lock, chooses their nodes without it, and takes it again to give the orders.
 */
final class CopyDispatcher {
  /** One block on its way through the three steps. */
  private static final class Work {
    final RecoveryBacklog.Entry<BlockInfo> entry;
    Optional<EntropyBlockFacts> facts = Optional.empty();
    Optional<EntropyBlockRepair> repair = Optional.empty();
    final List<Route> routes = new ArrayList<>();
    boolean isRetry;

    /** Stays empty if the block changes between the steps, and is to be tried again. */
    Optional<Attempt> outcome = Optional.empty();

    Work(RecoveryBacklog.Entry<BlockInfo> entry) {
      this.entry = entry;
    }
  }

  private final EntropyRecoveryBridge bridge;
  private final NamesystemLock lock;
  private final RecoveryView view;
  private final CopiesInFlight copies;
  private final NodeWorkloads workloads;
  private final OrderQueues queues;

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

  /** Whether the block would only wait for a source. Most do, and this spares them the lock. */
  boolean hasOnlyBusyHolders(RecoveryBacklog.Entry<BlockInfo> entry) {
    // Hadoop gives every last replica its first level.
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

  /** Reports what became of each block, except for those that have changed meanwhile. */
  void dispatch(
      List<RecoveryBacklog.Entry<BlockInfo>> entries,
      BiConsumer<RecoveryBacklog.Entry<BlockInfo>, Attempt> report)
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
  private Optional<Attempt> plan(Work work, EntropyBlockFacts facts) {
    work.repair = bridge.repairOf(facts);
    if (!work.repair.isPresent()) {
      return Optional.of(Attempt.NOT_FOR_THE_RING);
    }
    EntropyBlockRepair repair = work.repair.get();
    Optional<Attempt> obstacle = planCopy(work, repair);
    // One inspection serves all of a block's copies. But a last replica's second copy has to wait
    // for the first copies of all others.
    boolean goesOn = !obstacle.isPresent() && !repair.isLastReplica();
    while (goesOn && repair.lacksMore()) {
      goesOn = !planCopy(work, repair).isPresent();
    }
    return obstacle;
  }

  private Optional<Attempt> planCopy(Work work, EntropyBlockRepair repair) {
    BlockInfo block = work.entry.block();
    Optional<StorageType> type = repair.wantedStorageType();
    if (!type.isPresent()) {
      return Optional.of(Attempt.NOT_FOR_THE_RING);
    }
    if (!view.hasRoomAnywhere(type.get())) {
      return Optional.of(Attempt.NO_TARGET);
    }
    LostBlock lost = new LostBlock(block, repair, type.get(), view, copies, queues);
    if (lost.isRetry() && copies.hasFailedBefore(block)) {
      return Optional.of(Attempt.FAILED_TWICE);
    }
    work.isRetry |= lost.isRetry();
    CopyDecision<DatanodeDescriptor> decision = view.planner().decide(lost);
    switch (decision.outcome()) {
      case COPY:
        // A heartbeat may have changed the answer.
        Optional<DatanodeStorageInfo> storage = repair.storageOn(decision.target(), type.get());
        storage.ifPresent(target -> book(work, repair, decision.source(), target));
        return storage.isPresent() ? Optional.empty() : Optional.of(Attempt.TARGETS_BUSY);
      case SOURCE_BUSY:
        return Optional.of(Attempt.SOURCE_BUSY);
      case TARGETS_BUSY:
        view.workloadOf(decision.source()).reserve();
        return Optional.of(Attempt.TARGETS_BUSY);
      case NO_SOURCE:
        return Optional.of(Attempt.NO_SOURCE);
      case NO_TARGET:
        return Optional.of(Attempt.NO_TARGET);
    }
    throw new IllegalStateException("Unknown outcome " + decision.outcome());
  }

  private void book(
      Work work, EntropyBlockRepair repair, DatanodeDescriptor source, DatanodeStorageInfo target) {
    repair.plan(source, target);
    work.routes.add(Route.of(source, target.getDatanodeDescriptor()));
    queues.plan(source);
    view.workloadOf(source).addCopy(repair.bytes());
    view.workloadOf(target.getDatanodeDescriptor()).addCopy(repair.bytes());
  }

  private void commit(Work work) {
    if (!work.repair.isPresent()) {
      bridge.dequeueUnlessNeeded(work.entry.block(), work.entry.level());
      work.outcome = Optional.of(Attempt.NO_LONGER_NEEDED);
    } else if (work.repair.get().order(work.entry.level())) {
      work.outcome = Optional.of(Attempt.COPY_ORDERED);
    }
  }

  private void remember(Work work, EntropyBlockRepair repair) {
    for (Route route : work.routes) {
      copies.add(work.entry.block(), route, work.isRetry);
      workloads.charge(route, repair.bytes());
    }
  }
}
