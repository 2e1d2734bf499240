package io.hdfsentropy.monitor.recovery;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Table;
import io.hdfsentropy.core.balance.Room;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.NodeUsage;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.recovery.CopyPlanner;
import io.hdfsentropy.core.recovery.DecodePlanner;
import io.hdfsentropy.core.recovery.Ring;
import io.hdfsentropy.core.recovery.RingMode;
import io.hdfsentropy.core.recovery.Workload;
import java.util.Collection;
import java.util.Map;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;

/** The cluster as one round of recovery sees it. */
final class RecoveryView {
  private final CopyPlanner<DatanodeDescriptor> copies;
  private final DecodePlanner<DatanodeDescriptor> decodes;
  private final Map<DatanodeDescriptor, Workload> workloads;

  /** The bytes that still fit, by storage type and node ID, on the nodes that may take copies. */
  private final Table<String, String, Long> roomBytes = HashBasedTable.create();

  private final RateSnapshot rates;
  private final long blockBytes;

  RecoveryView(
      Ring<DatanodeDescriptor> ring,
      RingMode mode,
      Map<DatanodeDescriptor, Workload> workloads,
      Collection<NodeStorage> storages,
      RateSnapshot rates,
      long blockBytes) {
    this.rates = rates;
    this.workloads = workloads;
    this.copies =
        new CopyPlanner<>(ring, mode, DatanodeDescriptor::getNetworkLocation, this::workloadOf);
    this.decodes =
        new DecodePlanner<>(
            ring, this::workloadOf, DatanodeDescriptor::isDecommissionInProgress, blockBytes);
    this.blockBytes = blockBytes;
    ListMultimap<String, NodeUsage> byType = ArrayListMultimap.create();
    for (NodeStorage storage : storages) {
      if (storage.node().isInService()) {
        byType.put(storage.storageType(), rates.forNewBlocks(storage).usage());
      }
    }
    Multimaps.asMap(byType)
        .forEach((type, nodes) -> roomBytes.row(type).putAll(Room.of(nodes).bytesForCopies()));
  }

  /** Spares a full cluster a walk round the ring for every block. */
  boolean hasRoomAnywhere(StorageType type) {
    return roomBytes.containsRow(type.name());
  }

  CopyPlanner<DatanodeDescriptor> copies() {
    return copies;
  }

  DecodePlanner<DatanodeDescriptor> decodes() {
    return decodes;
  }

  int nodeCount() {
    return workloads.size();
  }

  boolean isOnRing(DatanodeDescriptor node) {
    return workloads.containsKey(node);
  }

  boolean isAvoided(DatanodeStorageInfo disk) {
    return rates
        .healthOf(disk.getDatanodeDescriptor().getDatanodeUuid(), disk.getStorageID())
        .isAvoided();
  }

  Workload workloadOf(DatanodeDescriptor node) {
    return requireNonNull(workloads.get(node), "not on the ring");
  }

  /** Whether the node has this type of storage, is not drained, and would not become too full. */
  boolean hasRoom(DatanodeDescriptor node, StorageType type, long bytes) {
    Long room = roomBytes.get(type.name(), node.getDatanodeUuid());
    return room != null && room - node.getBlocksScheduled(type) * blockBytes >= bytes;
  }
}
