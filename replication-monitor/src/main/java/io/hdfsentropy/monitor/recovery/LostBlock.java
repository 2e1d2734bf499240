package io.hdfsentropy.monitor.recovery;

import io.hdfsentropy.core.recovery.LostReplica;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;

/** A block, or an internal block on leaving nodes, that is to be copied from one of its holders. */
final class LostBlock implements LostReplica<DatanodeDescriptor> {
  private final RepairAttempt attempt;
  private final List<DatanodeDescriptor> holders;
  private final RecoveryView view;
  private final CopiesInFlight copies;
  private final OrderQueues queues;

  LostBlock(
      RepairAttempt attempt,
      List<DatanodeDescriptor> holders,
      RecoveryView view,
      CopiesInFlight copies,
      OrderQueues queues) {
    this.attempt = attempt;
    this.holders = holders;
    this.view = view;
    this.copies = copies;
    this.queues = queues;
  }

  /** Prefers holders that have not failed, but even a failed one to one that fetches no orders. */
  @Override
  public List<DatanodeDescriptor> sources() {
    List<DatanodeDescriptor> sources = new ArrayList<>(holders);
    prefer(sources, view::isOnRing);
    prefer(sources, source -> canSend(source) || !queues.isLeftFull(source));
    prefer(sources, source -> !copies.isSuspect(source));
    prefer(sources, source -> !attempt.hasFailedAsSource(source));
    prefer(sources, source -> !attempt.isOnAvoidedDisk(source));
    return sources;
  }

  @Override
  public boolean isAtRisk() {
    return attempt.repair.isAtRisk();
  }

  @Override
  public boolean canSend(DatanodeDescriptor source) {
    return queues.hasRoom(source);
  }

  @Override
  public boolean hasReplicaOffRackOf(DatanodeDescriptor source) {
    return attempt.repair.hasLastingReplicaOff(source.getNetworkLocation());
  }

  @Override
  public boolean accepts(DatanodeDescriptor source, DatanodeDescriptor target) {
    return !copies.isStuck(Route.ofCopy(source, target)) && attempt.accepts(target);
  }

  /** Keeps only the nodes that pass the test, unless none does. */
  private static void prefer(List<DatanodeDescriptor> nodes, Predicate<DatanodeDescriptor> test) {
    List<DatanodeDescriptor> worse = new ArrayList<>(nodes);
    worse.removeIf(test);
    if (worse.size() < nodes.size()) {
      nodes.removeAll(worse);
    }
  }
}
