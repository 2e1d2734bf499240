package io.hdfsentropy.cluster;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.balance.NodeUsage;
import io.hdfsentropy.core.disks.DiskSpec;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.disks.NodeAddress;
import io.hdfsentropy.core.plan.NodeSpace;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;

/**
 * The nodes in service that have one storage type: Hadoop's reports in the terms of the model. If
 * the disks file describes none of them, capacity stands in for rate, so that equal load is equal
 * utilisation. Internal.
 */
@AutoValue
public abstract class StorageGroup {
  public abstract StorageType type();

  public abstract ImmutableList<GroupMember> members();

  public final boolean isDescribed() {
    return members().get(0).disks().isPresent();
  }

  public final List<NodeUsage> usages() {
    return Lists.transform(members(), GroupMember::usage);
  }

  /** One group for each storage type that the nodes have. */
  public static ImmutableList<StorageGroup> observe(
      List<DatanodeStorageReport> reports, DiskTable disks, double maxFullness) {
    Map<StorageType, List<Space>> spaces = new EnumMap<>(StorageType.class);
    for (DatanodeStorageReport report : reports) {
      if (report.getDatanodeInfo().isInService()) {
        spaceByType(report)
            .forEach(
                (type, space) -> spaces.computeIfAbsent(type, key -> new ArrayList<>()).add(space));
      }
    }
    return spaces.entrySet().stream()
        .map(entry -> describe(entry.getKey(), entry.getValue(), disks, maxFullness))
        .collect(toImmutableList());
  }

  private static Map<StorageType, Space> spaceByType(DatanodeStorageReport report) {
    Map<StorageType, Space> spaces = new EnumMap<>(StorageType.class);
    for (StorageReport storage : report.getStorageReports()) {
      if (!storage.isFailed()
          && storage.getStorage().getState() == DatanodeStorage.State.NORMAL
          && storage.getCapacity() > 0) {
        spaces
            .computeIfAbsent(
                storage.getStorage().getStorageType(), type -> new Space(report.getDatanodeInfo()))
            .add(storage);
      }
    }
    return spaces;
  }

  private static StorageGroup describe(
      StorageType type, List<Space> spaces, DiskTable table, double maxFullness) {
    Optional<ImmutableList<DiskSpec>> described =
        table.describe(
            Lists.transform(spaces, Space::address), type.name(), LocalDate.now(ZoneOffset.UTC));
    ImmutableList.Builder<GroupMember> members = ImmutableList.builder();
    for (int i = 0; i < spaces.size(); i++) {
      Optional<DiskSpec> disks =
          described.isPresent() ? Optional.of(described.get().get(i)) : Optional.empty();
      members.add(spaces.get(i).toMember(type, disks, maxFullness));
    }
    return new AutoValue_StorageGroup(type, members.build());
  }

  /** The sum of one node's storages of one type. */
  private static final class Space {
    private final DatanodeInfo node;
    private int storages;
    private long capacity;
    private long used;
    private long remaining;

    Space(DatanodeInfo node) {
      this.node = node;
    }

    void add(StorageReport storage) {
      storages++;
      capacity += storage.getCapacity();
      used += Math.max(0, storage.getDfsUsed());
      remaining += storage.getRemaining();
    }

    NodeAddress address() {
      return Descriptors.addressOf(node);
    }

    GroupMember toMember(StorageType type, Optional<DiskSpec> disks, double maxFullness) {
      NodeSpace space =
          NodeSpace.builder()
              .host(node.getHostName())
              .ipAddress(node.getIpAddr())
              .port(node.getXferPort())
              .storageType(type.name())
              .capacityBytes(capacity)
              .usedBytes(used)
              .remainingBytes(remaining)
              .build();
      return GroupMember.of(
          node, space.usage(node.getDatanodeUuid(), disks, maxFullness), space, storages, disks);
    }
  }
}
