package io.hdfsentropy.monitor.recovery;

import io.hdfsentropy.core.recovery.LostReplica;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyBlockRepair;

/** A block that has been inspected, with what earlier copies have shown of its nodes. */
final class LostBlock implements LostReplica<DatanodeDescriptor> {
  /** Bounds one block's time where the policy rejects nearly all of thousands of nodes. */
  private static final int MAX_POLICY_CHECKS = 500;

  private final EntropyBlockRepair repair;
  private final StorageType type;
  private final RecoveryView view;
  private final CopiesInFlight copies;
  private final OrderQueues queues;

  /** The last copy, if it never arrived. Either of its nodes may be the cause. */
  private final Optional<Route> failed;

  private int policyChecks;

  LostBlock(
      BlockInfo block,
      EntropyBlockRepair repair,
      StorageType type,
      RecoveryView view,
      CopiesInFlight copies,
      OrderQueues queues) {

    this.repair = repair;
    this.type = type;
    this.view = view;
    this.copies = copies;
    this.queues = queues;
    this.failed = copies.lastRouteOf(block).filter(route -> !repair.isOn(route.target()));
  }

  boolean isRetry() {
    return failed.isPresent();
  }

  /** Prefers holders that have not failed, but even a failed one to one that fetches no orders. */
  @Override
  public List<DatanodeDescriptor> sources() {
    List<DatanodeDescriptor> sources = new ArrayList<>(repair.sources());
    prefer(sources, view::isOnRing);
    prefer(sources, source -> canSend(source) || !queues.isLeftFull(source));
    prefer(sources, source -> !copies.isSuspect(source));
    failed.ifPresent(route -> prefer(sources, source -> !source.equals(route.source())));
    prefer(sources, source -> !repair.isOnADisk(source, view::isAvoided));
    return sources;
  }

  @Override
  public boolean isLastReplica() {
    return repair.isLastReplica();
  }

  @Override
  public boolean canSend(DatanodeDescriptor source) {
    return queues.hasRoom(source, isLastReplica());
  }

  @Override
  public boolean hasReplicaOffRackOf(DatanodeDescriptor source) {
    return repair.hasLastingReplicaOff(source.getNetworkLocation());
  }

  @Override
  public boolean accepts(DatanodeDescriptor source, DatanodeDescriptor target) {
    return view.hasRoom(target, type, repair.bytes())
        && !failed.map(route -> route.target().equals(target)).orElse(false)
        && !copies.isStuck(Route.of(source, target))
        && ++policyChecks <= MAX_POLICY_CHECKS
        && repair.storageOn(target, type).isPresent();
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
