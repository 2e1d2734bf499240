package io.hdfsentropy.core.balance;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Multimaps;
import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** Shares a group's bytes by rate, as far as {@link Room} and {@link ReplicaRules} allow. */
final class Targets {
  private final ReplicaRules rules;
  private final IdentityHashMap<NodeUsage, NodeTarget> targets = new IdentityHashMap<>();

  private Targets(ReplicaRules rules) {
    this.rules = rules;
  }

  /** Returns the targets in the order of the nodes. What fits nowhere stays on the drained ones. */
  static ImmutableList<NodeTarget> of(List<NodeUsage> nodes, ReplicaRules rules) {
    Targets all = new Targets(rules);
    List<NodeUsage> drained = filter(nodes, NodeUsage::drained);
    long total = sum(nodes, NodeUsage::usedBytes);
    all.shareAmongRacks(filter(nodes, node -> !node.drained()), total);
    long[] left =
        WaterFilling.inProportion(
            total - all.targets.values().stream().mapToLong(NodeTarget::targetBytes).sum(),
            drained.stream().mapToLong(NodeUsage::usedBytes).toArray());
    for (int i = 0; i < left.length; i++) {
      all.set(drained.get(i), left[i], 0, NodeTarget.Limit.RATE);
    }
    return nodes.stream().map(all::targetOf).collect(toImmutableList());
  }

  /** A rack may hold at least half of the bytes, so only one can be over its limit. */
  private void shareAmongRacks(List<NodeUsage> nodes, long bytes) {
    shareAmongNodes(nodes, bytes, NodeTarget.Limit.RATE);
    for (List<NodeUsage> rack : Multimaps.asMap(Multimaps.index(nodes, rules::rackOf)).values()) {
      // More than the limit shows that the files have another replication than was assumed.
      long most = Math.max(rules.maxRackBytes, sum(rack, NodeUsage::usedBytes));
      if (sum(rack, node -> targetOf(node).targetBytes()) > most) {
        String name = rules.rackOf(rack.get(0));
        shareAmongNodes(rack, most, NodeTarget.Limit.RULES);
        shareAmongNodes(
            filter(nodes, node -> !rules.rackOf(node).equals(name)),
            bytes - most,
            NodeTarget.Limit.RATE);
        return;
      }
    }
  }

  /** Nodes that the rules force to take more have a higher mean, and so higher ceilings. */
  private void shareAmongNodes(List<NodeUsage> nodes, long offered, NodeTarget.Limit otherwise) {
    // No node is filled past max-fullness for the sake of a drained one.
    long bytes =
        Math.min(
            offered, Math.max(sum(nodes, NodeUsage::usedBytes), sum(nodes, NodeUsage::capBytes)));
    Room room = new Room(nodes, bytes);
    long[] caps =
        nodes.stream()
            .mapToLong(
                node ->
                    Longs.constrainToRange(
                        node.usedBytes(), room.fillBytes(node), room.ceilingBytes(node)))
            .toArray();
    long[] parts =
        WaterFilling.share(bytes, nodes.stream().mapToDouble(NodeUsage::rate).toArray(), caps);
    List<NodeUsage> others = new ArrayList<>();
    long left = offered;
    for (int i = 0; i < parts.length; i++) {
      NodeUsage node = nodes.get(i);
      long most = Math.max(rules.maxNodeBytes, node.usedBytes());
      if (parts[i] > most) {
        set(node, most, room.ceilingBytes(node), NodeTarget.Limit.RULES);
        left -= most;
      } else {
        set(
            node,
            parts[i],
            room.ceilingBytes(node),
            parts[i] == caps[i] ? NodeTarget.Limit.ROOM : otherwise);
        others.add(node);
      }
    }
    if (others.size() < nodes.size()) {
      shareAmongNodes(others, left, otherwise);
    }
  }

  private void set(NodeUsage node, long bytes, long ceilingBytes, NodeTarget.Limit limit) {
    targets.put(node, NodeTarget.of(node, bytes, ceilingBytes, limit));
  }

  private NodeTarget targetOf(NodeUsage node) {
    return requireNonNull(targets.get(node));
  }

  private static List<NodeUsage> filter(List<NodeUsage> nodes, Predicate<NodeUsage> test) {
    return nodes.stream().filter(test).collect(toImmutableList());
  }

  private static long sum(List<NodeUsage> nodes, ToLongFunction<NodeUsage> bytes) {
    return nodes.stream().mapToLong(bytes).reduce(0, LongMath::saturatedAdd);
  }
}
