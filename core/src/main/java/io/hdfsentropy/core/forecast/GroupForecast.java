package io.hdfsentropy.core.forecast;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.Loads;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.balance.ReplicaRules;
import io.hdfsentropy.core.model.NodeNames;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.text.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.ToDoubleFunction;

/** What balancing would do to the nodes of one storage type. It plans as the balancer does. */
@AutoValue
public abstract class GroupForecast {
  public abstract String storageType();

  public abstract BalancePlan plan();

  /** The nodes, of which those with the most bytes to move come first. */
  public abstract ImmutableList<NodeForecast> nodes();

  public static ImmutableList<GroupForecast> of(
      ListMultimap<String, NodeStorage> byType, int replication) {
    ReplicaRules rules = ReplicaRules.of(byType.values(), replication);
    NodeNames names = new NodeNames(Iterables.transform(byType.values(), NodeStorage::node));
    return byType.keySet().stream()
        .map(type -> of(type, byType.get(type), names, rules))
        .collect(toImmutableList());
  }

  private static GroupForecast of(
      String type, List<NodeStorage> group, NodeNames names, ReplicaRules rules) {
    BalancePlan plan = BalancePlan.of(Lists.transform(group, NodeStorage::usage), rules);
    Loads now = plan.loads();
    Loads after = Loads.of(Lists.transform(plan.nodes(), NodeTarget::usageOnTarget));
    List<NodeForecast> nodes = new ArrayList<>();
    for (int i = 0; i < group.size(); i++) {
      NodeTarget target = plan.nodes().get(i);
      nodes.add(
          NodeForecast.of(
              group.get(i),
              names.of(group.get(i).node()),
              target,
              now.loadOf(target.usage()),
              after.loadOf(target.usageOnTarget())));
    }
    nodes.sort(
        Comparator.<NodeForecast>comparingLong(node -> -Math.abs(node.target().surplusBytes()))
            .thenComparing(NodeForecast::name));
    return new AutoValue_GroupForecast(type, plan, ImmutableList.copyOf(nodes));
  }

  public final boolean isDescribed() {
    return nodes().stream().allMatch(node -> node.rate().isKnown());
  }

  /** Whether every node has measured its disks, so that age counts nowhere. */
  final boolean isMeasured() {
    return nodes().stream().allMatch(node -> node.rate().measuredBytesPerSecond().isPresent());
  }

  /** Forecasts a scan in which no read meets a fault. */
  public final Optional<ScanForecast> healthyScan() {
    return scanAt(NodeRate::bytesPerSecond);
  }

  /** Forecasts a scan in which reads meet faults as often as was observed, or as age predicts. */
  public final Optional<ScanForecast> modelledScan() {
    return scanAt(NodeRate::effectiveBytesPerSecond);
  }

  /** The bytes for which no node has room within max-fullness. */
  public final long overflowBytes() {
    return plan().nodes().stream()
        .mapToLong(
            node ->
                Math.max(
                    0,
                    node.targetBytes()
                        - (node.usage().drained() ? 0 : Math.max(0, node.usage().capBytes()))))
        .sum();
  }

  /** Whether the balancer has nothing to do, and not merely nowhere to put what must move. */
  public final boolean meets(BalanceGoal goal, long blockBytes) {
    return goal.isMetBy(plan(), blockBytes)
        && plan().nodes().stream()
            .noneMatch(node -> node.usage().drained() && node.targetBytes() > blockBytes);
  }

  /** Lists the reasons why the group misses the goal; empty if it meets it. */
  public final ImmutableList<String> whyUnbalanced(BalanceGoal goal, long blockBytes) {
    return meets(goal, blockBytes) ? ImmutableList.of() : goal.failures(plan(), blockBytes);
  }

  /** Whether faulty reads make the modelled scan differ from the healthy one. */
  public final boolean hasTwoScans() {
    return !healthyScan().equals(modelledScan());
  }

  /** What the reader must know to trust the figures. */
  public final ImmutableList<String> notes() {
    ImmutableList.Builder<String> notes = ImmutableList.builder();
    if (!isDescribed()) {
      notes.add(
          "No row of a disks file matches these nodes with a rate, and none is measured, so the"
              + " targets only even out utilisation, and no gain can be predicted.");
    }
    long assumed = nodes().stream().filter(node -> node.rate().isAssumed()).count();
    if (assumed > 0) {
      notes.add(
          "Assumed to have the median disks, as they are not measured and no row with a rate"
              + " matches: "
              + assumed
              + " of "
              + nodes().size()
              + " nodes.");
    }
    noteLimit(NodeTarget.Limit.ROOM, "Capped to keep room for new data", notes);
    noteLimit(
        NodeTarget.Limit.RULES,
        "Held back since a node holds one replica of a block, and a rack never all",
        notes);
    if (overflowBytes() > 0) {
      notes.add("No node has room for " + Figures.size(overflowBytes()) + " within max-fullness.");
    }
    return notes.build();
  }

  private void noteLimit(NodeTarget.Limit limit, String what, ImmutableList.Builder<String> notes) {
    long count = nodes().stream().filter(node -> node.target().limit() == limit).count();
    if (count > 0) {
      notes.add(what + ": " + count + " of " + nodes().size() + " nodes.");
    }
  }

  private Optional<ScanForecast> scanAt(ToDoubleFunction<NodeRate> rate) {
    return isDescribed() ? Optional.of(ScanForecast.of(nodes(), rate)) : Optional.empty();
  }

  /** The capacity at which a new node of this rate fills up with the rest; empty if none stay. */
  public static OptionalLong capacityFor(NodeRate rate, List<NodeStorage> group) {
    double capacity = 0;
    double totalRate = 0;
    for (NodeStorage storage : group) {
      if (storage.node().isInService() && storage.rate().weightedRate() > 0) {
        capacity += storage.capacityBytes();
        totalRate += storage.rate().weightedRate();
      }
    }
    return totalRate == 0
        ? OptionalLong.empty()
        : OptionalLong.of(Math.round(capacity / totalRate * rate.weightedRate()));
  }
}
