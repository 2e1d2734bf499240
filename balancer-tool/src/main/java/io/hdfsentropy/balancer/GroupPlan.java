package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.MoveQuotas;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.balance.NodeUsage;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.jspecify.annotations.Nullable;

/** The plan for the nodes of one storage type; both lists have the same order. */
final class GroupPlan {
  final StorageGroup group;
  final BalancePlan plan;

  /** As if every node might send and receive. */
  final BalancePlan unrestricted;

  private @Nullable MoveQuotas quotas;

  GroupPlan(StorageGroup group, List<NodeUsage> usages, BalanceJob job) {
    this.group = group;
    this.unrestricted = BalancePlan.of(usages);
    this.plan =
        unrestricted.restrictedTo(
            i -> job.sources.test(node(group, i)), i -> job.targets.test(node(group, i)));
  }

  GroupPlan after(UsageChanges changes, BalanceJob job) {
    return new GroupPlan(
        group,
        plan.nodes().stream()
            .map(NodeTarget::usage)
            .map(
                node ->
                    node.withUsedBytes(
                        Math.max(0, node.usedBytes() + changes.of(node.id(), type()))))
            .collect(toImmutableList()),
        job);
  }

  /** A snapshot asks with one goal and one size of block. */
  MoveQuotas quotas(BalanceGoal goal, long blockBytes) {
    if (quotas == null) {
      quotas = new MoveQuotas(plan, goal, blockBytes);
    }
    return quotas;
  }

  StorageType type() {
    return group.type();
  }

  String hostName(int index) {
    return node(group, index).getHostName();
  }

  private static DatanodeInfo node(StorageGroup group, int index) {
    return group.members().get(index).node();
  }
}
