package io.hdfsentropy.placement;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.hdfsentropy.cluster.StorageGroup;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.StorageType;
import org.jspecify.annotations.Nullable;

/** The cluster as placement saw it at one moment. */
final class PlacementView {
  /** Leaves every choice to stock. */
  static final PlacementView STOCK = new PlacementView(ImmutableMap.of());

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

  Collection<GroupView> groups() {
    return groups.values();
  }
}
