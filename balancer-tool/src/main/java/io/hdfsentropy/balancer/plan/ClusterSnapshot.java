package io.hdfsentropy.balancer.plan;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Table;
import io.hdfsentropy.balancer.namenode.Nameservice;
import io.hdfsentropy.balancer.options.BalancerFlags;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.balance.ReplicaRules;
import io.hdfsentropy.core.heat.HotBlocks;
import io.hdfsentropy.core.heat.RequestLedger;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.Replica;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.support.cluster.NodeReports;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;

/** The live nodes as the NameNode reported them at one moment, with a plan per storage type. */
public final class ClusterSnapshot {
  final BalancerOptions options;

  /** Files may have smaller blocks than the setting says, and can then be balanced more finely. */
  final long blockBytes;

  private final ImmutableMap<String, DatanodeInfo> nodes;
  private final ListMultimap<String, NodeStorage> storages;
  private final RateSnapshot rates;
  private final ReplicaRules replicaRules;
  private final DrainedNodes drained;
  private final ImmutableList<GroupPlan> plans;
  private final Supplier<PlacementRules> rules;

  private ClusterSnapshot(
      BalancerOptions options,
      ImmutableMap<String, DatanodeInfo> nodes,
      ListMultimap<String, NodeStorage> storages,
      RateSnapshot rates,
      ReplicaRules replicaRules,
      UsageChanges unreported) {
    this.replicaRules = replicaRules;
    this.rates = rates;
    this.options = options;
    this.nodes = nodes;
    this.storages = storages;
    long blocks = nodes.values().stream().mapToLong(DatanodeInfo::getNumBlocks).sum();
    long used = nodes.values().stream().mapToLong(DatanodeInfo::getBlockPoolUsed).sum();
    this.blockBytes =
        blocks == 0
            ? options.limits.blockBytes
            : Math.min(options.limits.blockBytes, used / blocks);
    this.rules = Suppliers.memoize(() -> new PlacementRules(options.conf, nodes));
    ListMultimap<String, NodeStorage> planned =
        options.ignoresRates()
            ? Multimaps.transformValues(storages, storage -> storage.with(NodeRate.UNKNOWN))
            : storages;
    DrainedNodes drained = new DrainedNodes(planned.values(), nodes);
    this.drained = drained;
    this.plans =
        Arrays.stream(StorageType.values())
            .filter(type -> type.isMovable() && planned.containsKey(type.name()))
            .map(
                type ->
                    new GroupPlan(
                        this,
                        planned.get(type.name()),
                        storage -> unreported.applyTo(drained.usageOf(storage), type.name()),
                        replicaRules))
            .collect(toImmutableList());
  }

  public static ClusterSnapshot of(Nameservice nameservice, BalancerOptions options)
      throws IOException {
    return of(nameservice.liveNodes(), nameservice, options);
  }

  public static ClusterSnapshot of(
      List<DatanodeStorageReport> reports, Nameservice nameservice, BalancerOptions options)
      throws IOException {
    RateSnapshot rates = options.rates.with(nameservice.measured.nodes());
    ImmutableMap.Builder<String, DatanodeInfo> byId = ImmutableMap.builder();
    List<ClusterNode> inService = new ArrayList<>();
    for (DatanodeStorageReport report : reports) {
      DatanodeInfo node = report.getDatanodeInfo();
      byId.put(node.getDatanodeUuid(), node);
      if (node.isInService()) {
        StorageReport[] storages = report.getStorageReports();
        inService.add(
            NodeReports.toLiveNode(
                node,
                options.flags.policy == BalancerFlags.Policy.BLOCKPOOL
                    ? ownPoolOnly(storages)
                    : storages));
      }
    }
    ImmutableMap<String, DatanodeInfo> nodes = byId.buildOrThrow();
    ListMultimap<String, NodeStorage> all =
        rates.storagesByType(inService, options.limits.maxFullness, LocalDate.now(ZoneOffset.UTC));
    ListMultimap<String, NodeStorage> members =
        ImmutableListMultimap.copyOf(
            Multimaps.filterValues(
                all,
                storage ->
                    options.members.test(requireNonNull(nodes.get(storage.node().id())))
                        && takesPart(storage, rates)));
    IntFunction<ClusterSnapshot> withReplication =
        replication ->
            new ClusterSnapshot(
                options,
                nodes,
                members,
                rates,
                ReplicaRules.of(all.values(), replication),
                new UsageChanges());
    ClusterSnapshot assumed = withReplication.apply(options.limits.replication);
    // Only where it matters is the NameNode asked what replication the files really have.
    return assumed.isLimitedByRules()
        ? withReplication.apply(
            nameservice
                .usualReplication(nodes.values(), options.limits.moves)
                .orElse(options.limits.replication))
        : assumed;
  }

  /** What the reports will say once they have caught up with these moves. */
  public ClusterSnapshot after(UsageChanges changes) {
    return new ClusterSnapshot(options, nodes, storages, rates, replicaRules, changes);
  }

  /** All live nodes by UUID, even if excluded or out of service, as they still hold replicas. */
  public ImmutableMap<String, DatanodeInfo> nodes() {
    return nodes;
  }

  public DatanodeInfo node(String uuid) {
    return requireNonNull(nodes.get(uuid), uuid);
  }

  public boolean mayGive(String node) {
    return options.sources.test(node(node));
  }

  public boolean mayTake(String node) {
    return options.targets.test(node(node));
  }

  public DiskHealth healthOf(String node, String diskId) {
    return rates.healthOf(node, diskId);
  }

  /** The nodes of a storage type with their sound disks alone, which is where new replicas go. */
  public List<NodeStorage> targets(GroupPlan group) {
    return Lists.transform(group.storages, rates::forNewBlocks);
  }

  public boolean allows(Replica replica, String target) {
    return rules.get().allow(replica, node(target));
  }

  /** The nodes of weight 0 that still hold blocks, and may give them up. */
  public List<DatanodeInfo> undrainedNodes() {
    return nodes.keySet().stream()
        .filter(node -> drained.hasBlocksLeft(node) && mayGive(node))
        .map(this::node)
        .collect(toImmutableList());
  }

  public ImmutableList<GroupPlan> plans() {
    return plans;
  }

  /** The plans of the storage types that do not meet the goal. */
  public ImmutableList<GroupPlan> unbalanced() {
    return plans.stream()
        .filter(group -> !options.goal.isMetBy(group.plan, blockBytes) || hasBlocksToDrain(group))
        .collect(toImmutableList());
  }

  public boolean isBalanced() {
    return unbalanced().isEmpty();
  }

  public boolean isBalancedWithoutRestrictions() {
    return plans.stream().allMatch(group -> options.goal.isMetBy(group.unrestricted, blockBytes));
  }

  public long bytesToMove() {
    return unbalanced().stream().mapToLong(group -> group.quotas().totalBytes()).sum();
  }

  /** The request load follows the disks' rates, even where the target bytes ignore them. */
  public RequestLedger requestsOf(GroupPlan group, HotBlocks hot) {
    long storedBytes = nodes.values().stream().mapToLong(DatanodeInfo::getDfsUsed).sum();
    return hot.ledger(storages.get(group.type), storedBytes, options.heatTolerance);
  }

  /** Returns the used bytes by node ID and storage type. */
  Table<String, String, Long> usedBytes() {
    Table<String, String, Long> used = HashBasedTable.create();
    for (GroupPlan group : plans) {
      group
          .plan
          .nodes()
          .forEach(node -> used.put(node.usage().id(), group.type, node.usage().usedBytes()));
    }
    return used;
  }

  /** Whether a drained node could give bytes that it still holds. */
  public boolean hasBytesToDrain() {
    return targets().anyMatch(node -> node.usage().drained() && node.surplusBytes() > blockBytes);
  }

  /** Whether a node holds too much to have room for new data. */
  public boolean lacksRoom() {
    return targets()
        .anyMatch(node -> !node.usage().drained() && BalanceGoal.mustShed(node, blockBytes));
  }

  private boolean isLimitedByRules() {
    return targets().anyMatch(node -> node.limit() == NodeTarget.Limit.RULES);
  }

  private Stream<NodeTarget> targets() {
    return plans.stream().flatMap(group -> group.plan.nodes().stream());
  }

  private boolean hasBlocksToDrain(GroupPlan group) {
    return group.plan.nodes().stream()
        .anyMatch(node -> node.surplusBytes() > 0 && drained.hasBlocksLeft(node.usage().id()));
  }

  private static StorageReport[] ownPoolOnly(StorageReport[] storages) {
    return Arrays.stream(storages)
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
        .toArray(StorageReport[]::new);
  }

  /**
   * A node without a sound disk is left as it is: it must take no block, and nobody has asked to
   * empty it, unless the operator has given it the weight 0.
   */
  private static boolean takesPart(NodeStorage storage, RateSnapshot rates) {
    List<DiskHealth> health =
        Lists.transform(storage.disks(), disk -> rates.healthOf(storage.node().id(), disk.id()));
    return storage.usage().drained()
        ? !health.stream().allMatch(DiskHealth::isLeaving)
        : !health.stream().allMatch(DiskHealth::isAvoided);
  }
}
