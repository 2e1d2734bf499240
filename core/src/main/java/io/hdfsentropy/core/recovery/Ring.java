package io.hdfsentropy.core.recovery;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** Nodes in a fixed cyclic order in which neighbours are on different racks wherever possible. */
public final class Ring<N> {
  /** Each newcomer's place costs a walk round the ring; thousands would hold recovery up. */
  private static final int MAX_NEWCOMERS = 100;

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

  public static <N> Ring<N> empty() {
    return new Ring<>(ImmutableList.of());
  }

  /** Spreads each rack's nodes evenly round the ring. The order of the input does not matter. */
  static <N> Ring<N> of(Collection<N> nodes, Function<N, String> rackOf, Comparator<N> withinRack) {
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

  /**
   * The ring of these nodes, in which those that this one has keep their order. Each newcomer
   * changes one node's successor, unless newcomers are the majority or very many.
   */
  public Ring<N> update(Collection<N> nodes, Function<N, String> rackOf, Comparator<N> withinRack) {
    List<N> newcomers =
        nodes.stream()
            .filter(node -> !contains(node))
            .sorted(withinRack)
            .collect(toImmutableList());
    if (newcomers.isEmpty() && nodes.size() == order.size()) {
      return this;
    }
    if (2 * newcomers.size() > nodes.size() || newcomers.size() > MAX_NEWCOMERS) {
      return of(nodes, rackOf, withinRack);
    }
    List<N> updated = new ArrayList<>(retain(new HashSet<>(nodes)::contains).order);
    for (N node : newcomers) {
      updated.add(bestPlace(Lists.transform(updated, rackOf::apply), rackOf.apply(node)), node);
    }
    return new Ring<>(updated);
  }

  /** Closes the ring over the nodes that are left; they keep their order. */
  public Ring<N> retain(Predicate<N> isKept) {
    return new Ring<>(order.stream().filter(isKept).collect(toImmutableList()));
  }

  /** A ring for each rack, in which its nodes keep their order. */
  Map<String, Ring<N>> byRack(Function<N, String> rackOf) {
    return ImmutableMap.copyOf(
        Maps.transformValues(Multimaps.asMap(Multimaps.index(order, rackOf::apply)), Ring::new));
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

  /** Finds a place between two nodes of one other rack, or else midway in the rack's widest gap. */
  private static int bestPlace(List<String> racks, String rack) {
    int best = 0;
    int longest = 0;
    int stretch = 0;
    // The loop goes round twice, to see a stretch that spans the end of the list.
    for (int i = 0; i < 2 * racks.size(); i++) {
      String here = racks.get(i % racks.size());
      stretch = here.equals(rack) ? 0 : stretch + 1;
      if (stretch > 1 && here.equals(racks.get((i - 1) % racks.size()))) {
        return i % racks.size();
      }
      if (stretch > longest) {
        longest = stretch;
        best = (i + 1 - stretch / 2) % racks.size();
      }
    }
    return best;
  }

  private int positionOf(N node) {
    return requireNonNull(positions.get(node), "not on the ring");
  }
}
