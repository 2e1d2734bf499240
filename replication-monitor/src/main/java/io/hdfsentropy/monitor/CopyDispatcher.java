package io.hdfsentropy.monitor;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.hdfsentropy.core.recovery.CopyDecision;
import io.hdfsentropy.core.recovery.RecoveryBacklog;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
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
    Optional<EntropyBlockRepair> repair = Optional.empty();
    Optional<Order> order = Optional.empty();
    boolean needsCopy;

    /** Stays empty if the block changes between the steps, and is to be tried again. */
    Optional<Attempt> outcome = Optional.empty();

    Work(RecoveryBacklog.Entry<BlockInfo> entry) {
      this.entry = entry;
    }
  }

  private static final class Order {
    final Route route;
    final DatanodeStorageInfo storage;
    final long bytes;
    final boolean isRetry;

    Order(Route route, DatanodeStorageInfo storage, long bytes, boolean isRetry) {
      this.route = route;
      this.storage = storage;
      this.bytes = bytes;
      this.isRetry = isRetry;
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
    lock.readEach(Part.GLOBAL, batch, this::inspect);
    batch.stream().filter(work -> work.needsCopy).forEach(work -> work.outcome = plan(work));
    lock.recoverEach(
        batch.stream().filter(work -> !work.outcome.isPresent()).collect(toImmutableList()),
        this::commit);
    queues.forgetPlans();
    for (Work work : batch) {
      work.outcome.ifPresent(
          outcome -> {
            work.order.ifPresent(order -> remember(work.entry.block(), order));
            report.accept(work.entry, outcome);
          });
    }
  }

  private void inspect(Work work) {
    work.needsCopy = bridge.needsCopy(work.entry.block());
    if (work.needsCopy) {
      work.repair = bridge.inspect(work.entry.block());
    }
  }

  /** Gives the work an order, or returns the reason why it gets none. */
  private Optional<Attempt> plan(Work work) {
    BlockInfo block = work.entry.block();
    Optional<StorageType> type = work.repair.flatMap(EntropyBlockRepair::wantedStorageType);
    if (!work.repair.isPresent() || !type.isPresent()) {
      return Optional.of(Attempt.NOT_FOR_THE_RING);
    }
    if (!view.hasRoomAnywhere(type.get())) {
      return Optional.of(Attempt.NO_TARGET);
    }
    LostBlock lost = new LostBlock(block, work.repair.get(), type.get(), view, copies, queues);
    if (lost.isRetry() && copies.hasFailedBefore(block)) {
      return Optional.of(Attempt.FAILED_TWICE);
    }
    CopyDecision<DatanodeDescriptor> decision = view.planner().decide(lost);
    switch (decision.outcome()) {
      case COPY:
        Route route = Route.of(decision.source(), decision.target());
        long bytes = work.repair.get().bytes();
        // A heartbeat may have changed the answer.
        work.order =
            work.repair
                .get()
                .storageOn(route.target(), type.get())
                .map(storage -> new Order(route, storage, bytes, lost.isRetry()));
        if (!work.order.isPresent()) {
          return Optional.of(Attempt.TARGETS_BUSY);
        }
        queues.plan(route.source());
        view.workloadOf(route.source()).addCopy(bytes);
        view.workloadOf(route.target()).addCopy(bytes);
        return Optional.empty();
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

  private void commit(Work work) {
    if (work.repair.isPresent() && work.order.isPresent()) {
      Order order = work.order.get();
      if (work.repair.get().order(order.route.source(), order.storage, work.entry.level())) {
        work.outcome = Optional.of(Attempt.COPY_ORDERED);
      }
    } else {
      bridge.dequeueUnlessNeeded(work.entry.block(), work.entry.level());
      work.outcome = Optional.of(Attempt.NO_LONGER_NEEDED);
    }
  }

  private void remember(BlockInfo block, Order order) {
    copies.add(block, order.route, order.isRetry);
    workloads.charge(order.route, order.bytes);
  }
}
