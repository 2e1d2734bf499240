package io.hdfsentropy.balancer.plan;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.MoveQuotas;
import io.hdfsentropy.core.balance.ReplicaRules;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The plan for the nodes of one storage type. Its nodes have the order of the storages. */
public final class GroupPlan {
  public final String type;
  public final ImmutableList<NodeStorage> storages;
  public final BalancePlan plan;

  /** The plan as it would be if every node might send and receive. */
  public final BalancePlan unrestricted;

  private final ClusterSnapshot snapshot;
  private @Nullable MoveQuotas quotas;

  GroupPlan(
      ClusterSnapshot snapshot,
      List<NodeStorage> storages,
      Function<NodeStorage, NodeUsage> usageOf,
      ReplicaRules rules) {
    this.snapshot = snapshot;
    this.type = storages.get(0).storageType();
    this.storages = ImmutableList.copyOf(storages);
    this.unrestricted =
        BalancePlan.of(storages.stream().map(usageOf).collect(toImmutableList()), rules);
    this.plan =
        unrestricted.restrictedTo(
            i -> snapshot.mayGive(storages.get(i).node().id()),
            i -> snapshot.mayTake(storages.get(i).node().id()));
  }

  public MoveQuotas quotas() {
    if (quotas == null) {
      quotas = new MoveQuotas(plan, snapshot.options.goal, snapshot.blockBytes);
    }
    return quotas;
  }
}
