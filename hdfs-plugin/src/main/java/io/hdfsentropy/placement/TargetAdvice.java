package io.hdfsentropy.placement;

import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.placement.RackScope;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.net.NodeBase;
import org.jspecify.annotations.Nullable;

/** Puts the stock policy's questions about targets to the rota of a view. Changes nothing. */
final class TargetAdvice {
  /** So many rejections mean that a rule wants a node that would be proposed last, or never. */
  private static final int MAX_REJECTIONS = 256;

  private TargetAdvice() {}

  /** Returns what gives the node: null to make stock look in another scope, or stock's own draw. */
  static Supplier<@Nullable DatanodeDescriptor> propose(
      @Nullable GroupView group,
      String scope,
      @Nullable Collection<Node> excluded,
      Supplier<@Nullable DatanodeDescriptor> stock) {
    if (group == null || (excluded != null && excluded.size() > MAX_REJECTIONS)) {
      return stock;
    }
    RackScope racks = rackScopeOf(scope);
    Predicate<Node> unusable = unusable(excluded);
    Optional<DatanodeDescriptor> best =
        group.rota.choose(racks, unusable, ThreadLocalRandom.current());
    if (best.isPresent()) {
      return best::get;
    }
    // Stock only prefers a given rack, and tries the others next. Leaving a rack is a rule.
    if (racks.isInside() && group.rota.hasRoomOnlyOutside(racks.rack(), unusable)) {
      return () -> null;
    }
    Optional<DatanodeDescriptor> drained =
        group.rota.chooseDrained(racks, unusable, ThreadLocalRandom.current());
    if (drained.isPresent()) {
      return drained::get;
    }
    return stock;
  }

  /** The first replica stays in the writer's rack however far ahead that is. */
  static boolean staysInRack(
      @Nullable GroupView group, String rack, boolean firstReplica, Set<Node> excluded) {
    if (group == null) {
      return true;
    }
    Predicate<Node> unusable = unusable(excluded);
    RackScope inside = RackScope.inside(rack);
    // Where this block has used the rack up, stock turns to one that the block has already.
    if (!group.rota.hasChoice(inside, unusable) && group.rota.hasChoice(inside, unusable(null))) {
      return true;
    }
    return !group.rota.hasRoomOnlyOutside(rack, unusable)
        && (firstReplica
            || !group.rota.hasBetterOutside(rack, unusable, ThreadLocalRandom.current()));
  }

  /** The types, each with its count, that a writer on this node or one that favours it forgoes. */
  static ImmutableMap<StorageType, Integer> refusedTypes(
      PlacementView view,
      DatanodeDescriptor node,
      boolean favored,
      Set<Node> excluded,
      int maxPerRack,
      Map<StorageType, Integer> types) {
    Predicate<Node> unusable = unusable(excluded);
    // Other favoured nodes or other types may give the block its racks, so one better node is
    // enough.
    boolean oneIsEnough = favored || types.size() > 1;
    ImmutableMap.Builder<StorageType, Integer> refused = ImmutableMap.builder();
    types.forEach(
        (type, count) -> {
          GroupView group = view.group(type);
          if (group != null
              && (group.rota.displacesBetter(
                      node,
                      node.getNetworkLocation(),
                      oneIsEnough ? 1 : count,
                      maxPerRack,
                      unusable)
                  || (!favored && group.writerYields(node, unusable)))) {
            refused.put(type, count);
          }
        });
    return refused.buildOrThrow();
  }

  /** Empty for a writer on one of the cluster's racks, since that rack gets the lone replica. */
  static Optional<String> rackForLoneReplica(
      PlacementView view, StorageType type, @Nullable Node writer) {
    GroupView group = view.group(type);
    if (group == null || (writer != null && view.hasRack(writer.getNetworkLocation()))) {
      return Optional.empty();
    }
    return group.rota.rackForLoneReplica(ThreadLocalRandom.current());
  }

  /** From the same rack, or else the node itself: stock trusts favoured nodes to span racks. */
  static DatanodeDescriptor substituteFor(
      PlacementView view, DatanodeDescriptor favored, Set<Node> excluded, Set<StorageType> types) {
    String rack = favored.getNetworkLocation();
    return types.stream()
        .map(view::group)
        .filter(Objects::nonNull)
        .findFirst()
        .flatMap(
            group ->
                group.rota.substituteFor(
                    favored, rack, unusable(excluded), ThreadLocalRandom.current()))
        .orElse(favored);
  }

  private static RackScope rackScopeOf(String scope) {
    if (scope.equals(NodeBase.ROOT)) {
      return RackScope.ANYWHERE;
    }
    return scope.startsWith("~") ? RackScope.outside(scope.substring(1)) : RackScope.inside(scope);
  }

  /** A node loses its parent when it dies, which the view may not know yet. */
  private static Predicate<Node> unusable(@Nullable Collection<Node> excluded) {
    return node -> node.getParent() == null || (excluded != null && excluded.contains(node));
  }
}
