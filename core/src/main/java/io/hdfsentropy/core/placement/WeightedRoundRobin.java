package io.hdfsentropy.core.placement;

import static java.util.Comparator.comparingDouble;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Hands out new blocks of one storage type so that each node gets its share.
 *
 * <p>Drawing by weight is not enough: rack rules and writers' own nodes skew the outcome, since a
 * block cannot use its rack's one fast node twice. So the round robin counts what each node really
 * got, draws a few nodes by weight, and takes the one that is furthest behind.
 *
 * <p>A node that takes writes is better than a drained one with room, which is better than a full
 * one. A node or rack that stock asks for is given up only for a better one. Thread-safe.
 */
final class WeightedRoundRobin<N> {
  /**
   * How many turns a node may be ahead or behind. Without a bound, a node that was unusable for an
   * hour would get every block for the next.
   */
  private static final double MAX_LEAD_TURNS = 32;

  private final List<NodeShare<N>> shares = new ArrayList<>();
  private final IdentityHashMap<N, NodeShare<N>> sharesByNode = new IdentityHashMap<>();
  private final IdentityHashMap<N, NodeShare<N>> drainedSharesByNode = new IdentityHashMap<>();
  private final SharePool<N> notOverloaded;
  private final AtomicLong totalGiven = new AtomicLong();
  private volatile SharePool<N> pool;
  private volatile SharePool<N> drainedPool;

  /** Nodes are told apart by identity. The previous round robin passes on which are behind. */
  WeightedRoundRobin(
      PlacementGroup<N> group,
      PlacementStrategy strategy,
      @Nullable WeightedRoundRobin<N> previous) {
    double[] fractions = strategy.fractions(group);
    long shareCount = Arrays.stream(fractions).filter(fraction -> fraction > 0).count();
    double now = previous == null ? 0 : previous.currentTurn();
    List<NodeShare<N>> drainedShares = new ArrayList<>();
    List<NodeShare<N>> sharesNotOverloaded = new ArrayList<>();
    for (int i = 0; i < fractions.length; i++) {
      Candidate<N> candidate = group.candidates.get(i);
      long roomBlocks = candidate.usage().roomBytes() / group.blockBytes;
      if (fractions[i] > 0) {
        roomBlocks = group.isOpen(i) ? roomBlocks : candidate.freeBytes() / group.blockBytes;
        double lead = previous == null ? 0 : previous.leadOf(candidate.node(), now);
        NodeShare<N> share =
            new NodeShare<>(candidate, fractions[i] * shareCount, lead, roomBlocks);
        shares.add(share);
        sharesByNode.put(candidate.node(), share);
        if (!group.isOverloaded(i)) {
          sharesNotOverloaded.add(share);
        }
      } else if (roomBlocks > 0) {
        NodeShare<N> share = new NodeShare<>(candidate, 1, 0, roomBlocks);
        drainedShares.add(share);
        drainedSharesByNode.put(candidate.node(), share);
      }
    }
    pool = new SharePool<>(shares);
    drainedPool = new SharePool<>(drainedShares);
    notOverloaded = new SharePool<>(sharesNotOverloaded);
  }

  /** Proposes a node. Empty if only full or drained ones are left. */
  Optional<N> choose(RackScope scope, Predicate<? super N> excluded, Random random) {
    return chosen(scope, excluded, random).map(share -> share.candidate.node());
  }

  /**
   * Whether the rack has no node left, or its best is far ahead of one elsewhere. A rack with one
   * fast and one slow node would otherwise give both the same number of blocks.
   */
  boolean hasBetterOutside(String rack, Predicate<? super N> excluded, Random random) {
    NodeShare<N> inside = chosen(RackScope.inside(rack), excluded, random).orElse(null);
    if (inside != null && !inside.isFarAheadOf((double) totalGiven.get() / shares.size())) {
      return false;
    }
    NodeShare<N> outside = pool.furthestBehind(RackScope.outside(rack), excluded, random);
    return outside != null && (inside == null || inside.isFarAheadOf(outside.nextTurn()));
  }

  /**
   * For a block with one replica on one rack and two on another, the rack for the one. The rack
   * that is furthest behind must be kept for the two: if it took the first replica, as it would if
   * nothing kept it back, it would fall further behind with every block.
   */
  Optional<String> rackForLoneReplica(Random random) {
    NodeShare<N> forPair = pool.furthestBehind(RackScope.ANYWHERE, node -> false, random);
    NodeShare<N> forOne =
        forPair == null
            ? null
            : pool.furthestBehind(
                RackScope.outside(forPair.candidate.rack()), node -> false, random);
    return forOne == null ? Optional.empty() : Optional.of(forOne.candidate.rack());
  }

  /** Whether {@link #choose} would find a node. */
  boolean hasChoice(RackScope scope, Predicate<? super N> excluded) {
    return pool.hasOpenShare(scope, excluded);
  }

  /** Proposes a drained node if {@link #choose} fails, which beats overfilling another. */
  Optional<N> chooseDrained(RackScope scope, Predicate<? super N> excluded, Random random) {
    NodeShare<N> drawn = drainedPool.draw(scope, excluded, random);
    return (drawn != null ? Optional.of(drawn) : drainedPool.openShares(scope, excluded).findAny())
        .map(share -> share.candidate.node());
  }

  /** Whether the rack's best node is full or drained, and another rack has a better one. */
  boolean hasRoomOnlyOutside(String rack, Predicate<? super N> excluded) {
    for (SharePool<N> kind : ImmutableList.of(pool, drainedPool)) {
      if (kind.hasOpenShare(RackScope.inside(rack), excluded)) {
        return false;
      }
      if (kind.hasOpenShare(RackScope.outside(rack), excluded)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a replica on this node would take the place of one on a better node. It would not if
   * the better nodes are too few, or on too few racks, for all the replicas: a node like this one
   * gets one then anyway. The search ends as soon as it has found enough nodes.
   */
  boolean displacesBetter(
      N node, String rack, int replicas, int maxPerRack, Predicate<? super N> excluded) {
    List<SharePool<N>> better = poolsBetterThan(node);
    Multiset<String> places = HashMultiset.create();
    for (SharePool<N> kind : better) {
      addPlaces(places, kind, rack, maxPerRack, excluded);
    }
    if (places.size() >= Math.min(replicas, maxPerRack)) {
      return !places.isEmpty();
    }
    for (SharePool<N> kind : better) {
      for (String other : kind.racks()) {
        if (!other.equals(rack)) {
          addPlaces(places, kind, other, maxPerRack, excluded);
        }
        if (places.size() >= replicas) {
          return true;
        }
      }
    }
    return false;
  }

  /** A better node on the same rack as a full or drained one; empty if there is none. */
  Optional<N> substituteFor(N node, String rack, Predicate<? super N> excluded, Random random) {
    Optional<N> best = choose(RackScope.inside(rack), excluded, random);
    return best.isPresent() || hasRoom(drainedSharesByNode.get(node))
        ? best
        : chooseDrained(RackScope.inside(rack), excluded, random);
  }

  /** Whether a few draws find a node on the rack that takes writes and is not overloaded. */
  boolean canRelieve(String rack, Predicate<? super N> excluded, Random random) {
    return notOverloaded.draw(RackScope.inside(rack), excluded, random) != null;
  }

  /** Whether the node has a share, and room left for it. */
  boolean takesWrites(N node) {
    return hasRoom(sharesByNode.get(node));
  }

  /** The blocks counted for the node since this round robin was made. */
  long blocksGiven(N node) {
    NodeShare<N> share = sharesByNode.getOrDefault(node, drainedSharesByNode.get(node));
    return share == null ? 0 : share.blocksGiven();
  }

  /** Counts a block that the node really got, whoever proposed it. */
  void count(N node) {
    NodeShare<N> share = sharesByNode.get(node);
    if (share != null) {
      totalGiven.incrementAndGet();
      if (share.give()) {
        synchronized (this) {
          pool = pool.afterShareFilled();
        }
      }
      return;
    }
    NodeShare<N> drained = drainedSharesByNode.get(node);
    if (drained != null && drained.give()) {
      synchronized (this) {
        drainedPool = drainedPool.afterShareFilled();
      }
    }
  }

  private static boolean hasRoom(@Nullable NodeShare<?> share) {
    return share != null && share.hasRoom();
  }

  private List<SharePool<N>> poolsBetterThan(N node) {
    if (takesWrites(node)) {
      return ImmutableList.of();
    }
    return hasRoom(drainedSharesByNode.get(node))
        ? ImmutableList.of(pool)
        : ImmutableList.of(pool, drainedPool);
  }

  /** Adds the rack once for each replica that its open shares can take. */
  private void addPlaces(
      Multiset<String> places,
      SharePool<N> kind,
      String rack,
      int maxPerRack,
      Predicate<? super N> excluded) {
    kind.openShares(RackScope.inside(rack), excluded)
        .limit(maxPerRack - places.count(rack))
        .forEach(share -> places.add(rack));
  }

  private Optional<NodeShare<N>> chosen(
      RackScope scope, Predicate<? super N> excluded, Random random) {
    NodeShare<N> chosen = pool.furthestBehind(scope, excluded, random);
    return chosen != null
        ? Optional.of(chosen)
        : pool.openShares(scope, excluded).min(comparingDouble(NodeShare::nextTurn));
  }

  private double currentTurn() {
    return shares.stream()
        .mapToDouble(share -> share.turnsUsed() * share.blocksPerTurn)
        .average()
        .orElse(0);
  }

  private double leadOf(N node, double currentTurn) {
    NodeShare<N> share = sharesByNode.get(node);
    if (share == null) {
      return 0;
    }
    double bound = MAX_LEAD_TURNS + 1 / share.blocksPerTurn;
    return Doubles.constrainToRange(share.turnsUsed() - currentTurn, -bound, bound);
  }
}
