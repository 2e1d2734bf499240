package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Table;
import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.MoveQuotas;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;

/** The live nodes as the NameNode reported them at one moment, with a plan per storage type. */
final class ClusterSnapshot {
  private final BalanceJob job;
  private final ImmutableMap<String, DatanodeInfo> nodes;
  private final ImmutableList<GroupPlan> plans;
  private final Map<String, StorageReport[]> storages;
  private final DrainedNodes drained;
  private final long blockBytes;
  private final Supplier<PlacementRules> rules;

  private ClusterSnapshot(
      BalanceJob job,
      ImmutableMap<String, DatanodeInfo> nodes,
      Map<String, StorageReport[]> storages,
      DrainedNodes drained,
      Stream<GroupPlan> plans) {
    this.storages = storages;
    this.drained = drained;
    this.job = job;
    this.nodes = nodes;
    this.plans = plans.collect(toImmutableList());
    this.blockBytes = blockBytesOf(nodes.values(), job.limits.blockBytes);
    this.rules = Suppliers.memoize(() -> new PlacementRules(job.conf, nodes.values()));
  }

  static ClusterSnapshot of(List<DatanodeStorageReport> reports, BalanceJob job) {
    List<DatanodeStorageReport> counted =
        reports.stream()
            .filter(report -> job.members.test(report.getDatanodeInfo()))
            .map(
                report ->
                    job.flags.policy == BalancerFlags.Policy.BLOCKPOOL
                        ? ownPoolOnly(report)
                        : report)
            .collect(toImmutableList());
    List<StorageGroup> groups = StorageGroup.observe(counted, job.disks, job.limits.maxFullness);
    DrainedNodes drained = new DrainedNodes(groups);
    return new ClusterSnapshot(
        job,
        Maps.uniqueIndex(
            Lists.transform(reports, DatanodeStorageReport::getDatanodeInfo),
            DatanodeInfo::getDatanodeUuid),
        reports.stream()
            .collect(
                Collectors.toMap(
                    report -> report.getDatanodeInfo().getDatanodeUuid(),
                    DatanodeStorageReport::getStorageReports)),
        drained,
        groups.stream()
            .filter(group -> group.type().isMovable())
            .map(
                group ->
                    new GroupPlan(group, Lists.transform(group.members(), drained::usageOf), job)));
  }

  /** What the reports will say once they have caught up with these moves. */
  ClusterSnapshot after(UsageChanges changes) {
    return new ClusterSnapshot(
        job, nodes, storages, drained, plans.stream().map(before -> before.after(changes, job)));
  }

  /** By UUID, including those that are excluded or out of service: they still hold replicas. */
  ImmutableMap<String, DatanodeInfo> nodes() {
    return nodes;
  }

  DatanodeInfo node(String uuid) {
    return requireNonNull(nodes.get(uuid), uuid);
  }

  List<StorageReport> storagesOf(DatanodeInfo node) {
    return Arrays.asList(requireNonNull(storages.get(node.getDatanodeUuid())));
  }

  /** The nodes of weight 0 that still hold blocks, and may give them up. */
  List<DatanodeInfo> undrainedNodes() {
    return nodes.values().stream()
        .filter(drained::hasBlocksLeft)
        .filter(job.sources)
        .collect(toImmutableList());
  }

  MoveQuotas quotasOf(GroupPlan group) {
    return group.quotas(job.goal, blockBytes);
  }

  ImmutableList<GroupPlan> plans() {
    return plans;
  }

  ImmutableList<GroupPlan> failing(BalanceGoal goal) {
    return plans.stream()
        .filter(group -> !goal.isMetBy(group.plan, blockBytes) || hasBlocksToDrain(group))
        .collect(toImmutableList());
  }

  boolean meets(BalanceGoal goal) {
    return failing(goal).isEmpty();
  }

  boolean meetsWithoutRestrictions(BalanceGoal goal) {
    return plans.stream().allMatch(group -> goal.isMetBy(group.unrestricted, blockBytes));
  }

  long blockBytes() {
    return blockBytes;
  }

  PlacementRules rules() {
    return rules.get();
  }

  long bytesToMove(BalanceGoal goal) {
    return failing(goal).stream().mapToLong(group -> quotasOf(group).totalBytes()).sum();
  }

  Table<String, StorageType, Long> usedBytes() {
    Table<String, StorageType, Long> used = HashBasedTable.create();
    plans.forEach(
        group ->
            group
                .plan
                .nodes()
                .forEach(
                    node -> used.put(node.usage().id(), group.type(), node.usage().usedBytes())));
    return used;
  }

  private boolean hasBlocksToDrain(GroupPlan group) {
    return group.plan.nodes().stream()
        .anyMatch(
            target ->
                target.surplusBytes() > 0 && drained.hasBlocksLeft(node(target.usage().id())));
  }

  /** Files may have smaller blocks than the setting says, and can then be balanced more finely. */
  private static long blockBytesOf(Collection<DatanodeInfo> nodes, long setting) {
    long blocks = nodes.stream().mapToLong(DatanodeInfo::getNumBlocks).sum();
    long used = nodes.stream().mapToLong(DatanodeInfo::getBlockPoolUsed).sum();
    return blocks == 0 ? setting : Math.min(setting, used / blocks);
  }

  private static DatanodeStorageReport ownPoolOnly(DatanodeStorageReport report) {
    return new DatanodeStorageReport(
        report.getDatanodeInfo(),
        Arrays.stream(report.getStorageReports())
            .map(
                storage ->
                    new StorageReport(
                        storage.getStorage(),
                        storage.isFailed(),
                        storage.getCapacity(),
                        storage.getBlockPoolUsed(),
                        storage.getRemaining(),
                        storage.getBlockPoolUsed(),
                        storage.getNonDfsUsed()))
            .toArray(StorageReport[]::new));
  }
}
