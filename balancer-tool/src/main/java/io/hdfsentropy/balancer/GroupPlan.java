package io.hdfsentropy.balancer;

import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.balance.BalancePlan;
import org.apache.hadoop.fs.StorageType;

/** The plan for the nodes of one storage type. */
final class GroupPlan {
  final StorageGroup group;
  final BalancePlan plan;

  GroupPlan(StorageGroup group) {
    this.group = group;
    this.plan = BalancePlan.of(group.usages());
  }

  StorageType type() {
    return group.type();
  }
}
