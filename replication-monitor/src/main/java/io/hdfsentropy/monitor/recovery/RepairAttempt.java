package io.hdfsentropy.monitor.recovery;

import io.hdfsentropy.core.recovery.CopyOutcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRepair;

/** One try at planning a block's repair, with what earlier orders have shown of its nodes. */
final class RepairAttempt {
  /** Bounds one block's time where the policy rejects nearly all of thousands of nodes. */
  private static final int MAX_POLICY_CHECKS = 500;

  final EntropyRepair repair;
  final List<Route> routes = new ArrayList<>();

  private final RecoveryView view;

  /** The last order, if it never arrived. Any of its nodes may be the cause. */
  private final Optional<Route> failed;

  private Optional<StorageType> wantedType;
  private int policyChecks;

  RepairAttempt(EntropyRepair repair, Optional<Route> lastRoute, RecoveryView view) {
    this.repair = repair;
    this.view = view;
    this.failed = lastRoute.filter(route -> !route.targets().stream().allMatch(repair::isOn));
    this.wantedType = repair.wantedStorageType();
  }

  boolean isRetry() {
    return failed.isPresent();
  }

  boolean hasFailedAsSource(DatanodeDescriptor node) {
    return failed.isPresent() && failed.get().sources().contains(node);
  }

  boolean isOnAvoidedDisk(DatanodeDescriptor node) {
    return repair.isOnADisk(node, view::isAvoided);
  }

  /** The reason why no node at all could take the next replica. */
  Optional<CopyOutcome> obstacle() {
    if (!wantedType.isPresent()) {
      return Optional.of(CopyOutcome.NOT_FOR_THE_RING);
    }
    return view.hasRoomAnywhere(wantedType.get())
        ? Optional.empty()
        : Optional.of(CopyOutcome.NO_TARGET);
  }

  boolean accepts(DatanodeDescriptor target) {
    return wantedType.isPresent()
        && view.hasRoom(target, wantedType.get(), repair.bytes())
        && !(failed.isPresent() && failed.get().targets().contains(target))
        && ++policyChecks <= MAX_POLICY_CHECKS
        && repair.storageOn(target, wantedType.get()).isPresent();
  }

  /** Asks the policy again, since a heartbeat may have changed its answer. */
  boolean addTarget(DatanodeDescriptor target) {
    Optional<DatanodeStorageInfo> storage =
        wantedType.flatMap(type -> repair.storageOn(target, type));
    if (storage.isPresent()) {
      repair.addTarget(storage.get());
      wantedType = repair.lacksMore() ? repair.wantedStorageType() : Optional.empty();
    }
    return storage.isPresent();
  }
}
