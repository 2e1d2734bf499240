package io.hdfsentropy.core.recovery;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** Nodes in a fixed cyclic order in which neighbours are on different racks wherever possible. */
public final class Ring<N> {
  private final ImmutableList<N> order;
  private final ImmutableMap<N, Integer> positions;

  private Ring(List<N> order) {
    this.order = ImmutableList.copyOf(order);
    ImmutableMap.Builder<N, Integer> builder = ImmutableMap.builder();
    for (int i = 0; i < order.size(); i++) {
      builder.put(order.get(i), i);
    }
    this.positions = builder.buildOrThrow();
  }

  /** Spreads each rack's nodes evenly round the ring. The order of the input does not matter. */
  public static <N> Ring<N> of(
      Collection<N> nodes, Function<N, String> rackOf, Comparator<N> withinRack) {
    Map<N, Double> angles = new HashMap<>();
    for (Collection<N> rack : Multimaps.index(nodes, rackOf::apply).asMap().values()) {
      List<N> sorted = ImmutableList.sortedCopyOf(withinRack, rack);
      for (int i = 0; i < sorted.size(); i++) {
        angles.put(sorted.get(i), (i + 0.5) / sorted.size());
      }
    }
    List<N> order = new ArrayList<>(nodes);
    order.sort(
        Comparator.<N>comparingDouble(node -> requireNonNull(angles.get(node)))
            .thenComparing(rackOf));
    return new Ring<>(order);
  }

  /** Closes the ring over the nodes that are left; they keep their order. */
  public Ring<N> retain(Predicate<N> isKept) {
    return new Ring<>(order.stream().filter(isKept).collect(toImmutableList()));
  }

  public ImmutableList<N> nodes() {
    return order;
  }

  boolean contains(N node) {
    return positions.containsKey(node);
  }

  N successor(N node) {
    return order.get((positionOf(node) + 1) % order.size());
  }

  /** All other nodes, in the order met when walking on from this one. */
  Iterable<N> after(N node) {
    int position = positionOf(node);
    return Iterables.concat(order.subList(position + 1, order.size()), order.subList(0, position));
  }

  private int positionOf(N node) {
    return requireNonNull(positions.get(node), "not on the ring");
  }
}
