package io.hdfsentropy.placement;

import static java.util.Comparator.comparingLong;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Ordering;
import io.hdfsentropy.cluster.StorageGroup;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyPolicyHooks;
import org.jspecify.annotations.Nullable;

/** The cluster as placement saw it at one moment. */
final class PlacementView {
  /** Leaves every choice to stock. */
  static final PlacementView STOCK = new PlacementView(ImmutableMap.of());

  /** The order in which stock deletes surplus replicas. */
  private static final Ordering<DatanodeStorageInfo> LEAST_SPACE_FIRST =
      Ordering.from(comparingLong(EntropyPolicyHooks::remainingBytes));

  private final ImmutableMap<StorageType, GroupView> groups;

  private PlacementView(Map<StorageType, GroupView> groups) {
    this.groups = Maps.immutableEnumMap(groups);
  }

  PlacementView next(List<StorageGroup> observed, PlacementSettings settings) {
    Map<StorageType, GroupView> next = new EnumMap<>(StorageType.class);
    observed.forEach(
        group -> next.put(group.type(), new GroupView(group, settings, group(group.type()))));
    return new PlacementView(next);
  }

  /** Null if the disks file describes no node of this type. */
  @Nullable GroupView group(StorageType type) {
    return groups.get(type);
  }

  boolean hasRack(String rack) {
    return groups.values().stream().anyMatch(group -> group.racks.contains(rack));
  }

  /** A node with several types of storage is judged by the one that can bear least. */
  boolean canBear(DatanodeDescriptor node, double limitOfAverageNode) {
    return node.getXceiverCount()
        <= groups.values().stream()
            .mapToDouble(group -> group.transferLimit(node, limitOfAverageNode))
            .filter(limit -> limit > 0)
            .min()
            .orElse(-1);
  }

  /** Takes note of a replica that has been placed, whoever chose its node. */
  void count(DatanodeStorageInfo target) {
    GroupView group = group(target.getStorageType());
    if (group != null) {
      group.rota.count(target.getDatanodeDescriptor());
    }
  }

  /** Counts them as deleted. Of a type that is not described, all are returned. */
  Collection<DatanodeStorageInfo> takeMostLoadedOfEachType(
      Collection<DatanodeStorageInfo> deletable) {
    List<DatanodeStorageInfo> taken = new ArrayList<>();
    Multimaps.index(deletable, DatanodeStorageInfo::getStorageType)
        .asMap()
        .forEach(
            (type, storages) -> {
              GroupView group = group(type);
              if (group == null) {
                taken.addAll(storages);
              } else {
                taken.add(
                    group.loads.takeFromMostLoaded(
                        LEAST_SPACE_FIRST.sortedCopy(storages),
                        DatanodeStorageInfo::getDatanodeDescriptor));
              }
            });
    return taken;
  }
}
