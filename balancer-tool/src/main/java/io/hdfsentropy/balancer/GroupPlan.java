package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.NodeUsage;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** The plan for the nodes of one storage type; both lists have the same order. */
final class GroupPlan {
  final StorageGroup group;
  final BalancePlan plan;

  /** As if every node might send and receive. */
  final BalancePlan unrestricted;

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
        group.usages().stream()
            .map(
                node ->
                    node.withUsedBytes(
                        Math.max(0, node.usedBytes() + changes.of(node.id(), type()))))
            .collect(toImmutableList()),
        job);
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
