package io.hdfsentropy.placement;

import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.placement.WriteRota;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.util.Time;
import org.jspecify.annotations.Nullable;

/** The cluster as placement saw it at one moment. */
final class PlacementView {
  private static final long LIFETIME_MILLIS = 1_000;

  private final Map<StorageType, GroupRota> groups = new EnumMap<>(StorageType.class);
  private final DiskTable disks;
  private final int nodeCount;
  private final long expiresAtMillis = Time.monotonicNow() + LIFETIME_MILLIS;

  /** A view that leaves every choice to stock. */
  PlacementView(DiskTable disks, int nodeCount) {
    this.disks = disks;
    this.nodeCount = nodeCount;
  }

  PlacementView next(
      DiskTable newDisks, int newNodeCount, List<StorageGroup> observed, long blockBytes) {
    PlacementView next = new PlacementView(newDisks, newNodeCount);
    for (StorageGroup group : observed) {
      if (group.isDescribed()) {
        next.groups.put(group.type(), new GroupRota(group, blockBytes, groups.get(group.type())));
      }
    }
    return next;
  }

  /** Null if the disks file describes no node of this type. */
  @Nullable WriteRota<DatanodeDescriptor> rota(StorageType type) {
    GroupRota group = groups.get(type);
    return group == null ? null : group.rota;
  }

  /** Whether the view is of today's nodes and disks file, even if their usage has moved on. */
  boolean isOf(DiskTable currentDisks, int currentNodeCount) {
    return disks.equals(currentDisks) && nodeCount == currentNodeCount;
  }

  boolean hasExpired() {
    return Time.monotonicNow() >= expiresAtMillis;
  }
}
