package io.hdfsentropy.monitor;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import io.hdfsentropy.cluster.GroupMember;
import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.recovery.CopyPlanner;
import io.hdfsentropy.core.recovery.Workload;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;

/** The cluster as one round of recovery sees it. */
final class RecoveryView {
  private final CopyPlanner<DatanodeDescriptor> planner;
  private final Map<DatanodeDescriptor, Workload> workloads;
  private final Table<StorageType, DatanodeInfo, GroupMember> members = HashBasedTable.create();
  private final Set<StorageType> typesWithRoom;
  private final long blockBytes;

  RecoveryView(
      CopyPlanner<DatanodeDescriptor> planner,
      Map<DatanodeDescriptor, Workload> workloads,
      List<StorageGroup> groups,
      long blockBytes) {
    this.planner = planner;
    this.workloads = workloads;
    this.blockBytes = blockBytes;
    groups.forEach(
        group ->
            group.members().forEach(member -> members.put(group.type(), member.node(), member)));
    this.typesWithRoom =
        groups.stream()
            .filter(
                group ->
                    group.usages().stream()
                        .anyMatch(node -> !node.drained() && node.roomBytes() > 0))
            .map(StorageGroup::type)
            .collect(Collectors.toSet());
  }

  /** Spares a full cluster a walk round the ring for every block. */
  boolean hasRoomAnywhere(StorageType type) {
    return typesWithRoom.contains(type);
  }

  CopyPlanner<DatanodeDescriptor> planner() {
    return planner;
  }

  int nodeCount() {
    return workloads.size();
  }

  boolean isOnRing(DatanodeDescriptor node) {
    return workloads.containsKey(node);
  }

  Workload workloadOf(DatanodeDescriptor node) {
    return requireNonNull(workloads.get(node), "not on the ring");
  }

  /** Whether the node has this type of storage, is not drained, and would not become too full. */
  boolean hasRoom(DatanodeDescriptor node, StorageType type, long bytes) {
    GroupMember member = members.get(type, node);
    long comingBytes = node.getBlocksScheduled(type) * blockBytes;
    return member != null
        && !member.usage().drained()
        && member.usage().roomBytes() - comingBytes >= bytes;
  }
}
