package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Table;
import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.disks.DiskTable;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;

/** The live nodes as the NameNode reported them at one moment, with a plan per storage type. */
final class ClusterSnapshot {
  private final ImmutableMap<String, DatanodeInfo> nodes;
  private final ImmutableList<GroupPlan> plans;
  private final long blockBytes;

  ClusterSnapshot(
      List<DatanodeStorageReport> reports,
      DiskTable disks,
      double maxFullness,
      long configuredBlockBytes) {
    nodes =
        Maps.uniqueIndex(
            Lists.transform(reports, DatanodeStorageReport::getDatanodeInfo),
            DatanodeInfo::getDatanodeUuid);
    plans =
        StorageGroup.observe(reports, disks, maxFullness).stream()
            .filter(group -> group.type().isMovable())
            .map(GroupPlan::new)
            .collect(toImmutableList());
    long blocks = nodes.values().stream().mapToLong(DatanodeInfo::getNumBlocks).sum();
    long used = nodes.values().stream().mapToLong(DatanodeInfo::getDfsUsed).sum();
    // Files may have smaller blocks than the setting says, and can then be balanced more finely.
    blockBytes = blocks == 0 ? configuredBlockBytes : Math.min(configuredBlockBytes, used / blocks);
  }

  /** By UUID, including those that are out of service. */
  ImmutableMap<String, DatanodeInfo> nodes() {
    return nodes;
  }

  DatanodeInfo node(String uuid) {
    return requireNonNull(nodes.get(uuid), uuid);
  }

  ImmutableList<GroupPlan> plans() {
    return plans;
  }

  ImmutableList<GroupPlan> plansFailing(BalanceGoal goal) {
    return plans.stream()
        .filter(group -> !goal.isMetBy(group.plan, blockBytes))
        .collect(toImmutableList());
  }

  long blockBytes() {
    return blockBytes;
  }

  long bytesToMove() {
    return plans.stream().mapToLong(group -> group.plan.bytesToMove()).sum();
  }

  Table<String, StorageType, Long> usedBytes() {
    Table<String, StorageType, Long> used = HashBasedTable.create();
    plans.forEach(
        group ->
            group
                .group
                .usages()
                .forEach(node -> used.put(node.id(), group.type(), node.usedBytes())));
    return used;
  }
}
