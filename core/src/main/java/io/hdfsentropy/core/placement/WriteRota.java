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
 * block cannot use its rack's one fast node twice. So the rota counts what each node really got,
 * draws a few nodes by weight, and takes the one that is furthest behind.
 *
 * <p>A node that takes writes is better than a drained one with room, which is better than a full
 * one. A node or rack that stock asks for is given up only for a better one. Thread-safe.
 */
public final class WriteRota<N> {
  /**
   * How many turns a node may be ahead or behind. Without a bound, a node that was unusable for an
   * hour would win every contest for the next.
   */
  private static final double MAX_LEAD_TURNS = 32;

  private final List<Seat<N>> seats = new ArrayList<>();
  private final IdentityHashMap<N, Seat<N>> seatsByNode = new IdentityHashMap<>();
  private final IdentityHashMap<N, Seat<N>> drainedSeatsByNode = new IdentityHashMap<>();
  private final SeatPool<N> notOverloaded;
  private final AtomicLong totalGiven = new AtomicLong();
  private volatile SeatPool<N> pool;
  private volatile SeatPool<N> drainedPool;

  /** Nodes are told apart by identity. The previous rota, if any, passes on who is behind. */
  public WriteRota(
      PlacementGroup<N> group, PlacementStrategy strategy, @Nullable WriteRota<N> previous) {
    double[] shares = strategy.shares(group);
    long seatCount = Arrays.stream(shares).filter(share -> share > 0).count();
    double now = previous == null ? 0 : previous.currentTurn();
    List<Seat<N>> drainedSeats = new ArrayList<>();
    List<Seat<N>> seatsNotOverloaded = new ArrayList<>();
    for (int i = 0; i < shares.length; i++) {
      Candidate<N> candidate = group.candidates.get(i);
      long roomBlocks = candidate.usage().roomBytes() / group.blockBytes;
      if (shares[i] > 0) {
        double lead = previous == null ? 0 : previous.leadOf(candidate.node(), now);
        Seat<N> seat = new Seat<>(candidate, shares[i] * seatCount, lead, roomBlocks);
        seats.add(seat);
        seatsByNode.put(candidate.node(), seat);
        if (!group.isOverloaded(i)) {
          seatsNotOverloaded.add(seat);
        }
      } else if (roomBlocks > 0) {
        Seat<N> seat = new Seat<>(candidate, 1, 0, roomBlocks);
        drainedSeats.add(seat);
        drainedSeatsByNode.put(candidate.node(), seat);
      }
    }
    pool = new SeatPool<>(seats);
    drainedPool = new SeatPool<>(drainedSeats);
    notOverloaded = new SeatPool<>(seatsNotOverloaded);
  }

  /** Proposes a node. Empty if only full or drained ones are left. */
  public Optional<N> choose(RackScope scope, Predicate<? super N> excluded, Random random) {
    return winner(scope, excluded, random).map(seat -> seat.candidate.node());
  }

  /**
   * Whether the rack has no node left, or its best is far ahead of one elsewhere. A rack with one
   * fast and one slow node would otherwise give both the same number of blocks.
   */
  public boolean hasBetterOutside(String rack, Predicate<? super N> excluded, Random random) {
    Seat<N> inside = winner(RackScope.inside(rack), excluded, random).orElse(null);
    if (inside != null && !inside.isFarAheadOf((double) totalGiven.get() / seats.size())) {
      return false;
    }
    Seat<N> outside = pool.contest(RackScope.outside(rack), excluded, random);
    return outside != null && (inside == null || inside.isFarAheadOf(outside.nextTurn()));
  }

  /**
   * For a block with one replica on one rack and two on another, the rack for the one. The rack
   * that is furthest behind must be kept for the two: if it took the first replica, as it would in
   * an open contest, it would fall further behind with every block.
   */
  public Optional<String> rackForLoneReplica(Random random) {
    Seat<N> forPair = pool.contest(RackScope.ANYWHERE, node -> false, random);
    Seat<N> forOne =
        forPair == null
            ? null
            : pool.contest(RackScope.outside(forPair.candidate.rack()), node -> false, random);
    return forOne == null ? Optional.empty() : Optional.of(forOne.candidate.rack());
  }

  /** Whether {@link #choose} would find a node. */
  public boolean hasChoice(RackScope scope, Predicate<? super N> excluded) {
    return pool.hasOpenSeat(scope, excluded);
  }

  /** The next resort after {@link #choose}: filling a drained node beats overfilling another. */
  public Optional<N> chooseDrained(RackScope scope, Predicate<? super N> excluded, Random random) {
    Seat<N> drawn = drainedPool.draw(scope, excluded, random);
    return (drawn != null ? Optional.of(drawn) : drainedPool.openSeats(scope, excluded).findAny())
        .map(seat -> seat.candidate.node());
  }

  /** Whether the rack's best node is full or drained, and another rack has a better one. */
  public boolean hasRoomOnlyOutside(String rack, Predicate<? super N> excluded) {
    for (SeatPool<N> kind : ImmutableList.of(pool, drainedPool)) {
      if (kind.hasOpenSeat(RackScope.inside(rack), excluded)) {
        return false;
      }
      if (kind.hasOpenSeat(RackScope.outside(rack), excluded)) {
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
  public boolean displacesBetter(
      N node, String rack, int replicas, int maxPerRack, Predicate<? super N> excluded) {
    List<SeatPool<N>> better = poolsBetterThan(node);
    Multiset<String> places = HashMultiset.create();
    for (SeatPool<N> kind : better) {
      addPlaces(places, kind, rack, maxPerRack, excluded);
    }
    if (places.size() >= Math.min(replicas, maxPerRack)) {
      return !places.isEmpty();
    }
    for (SeatPool<N> kind : better) {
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
  public Optional<N> substituteFor(
      N node, String rack, Predicate<? super N> excluded, Random random) {
    Optional<N> best = choose(RackScope.inside(rack), excluded, random);
    return best.isPresent() || hasRoom(drainedSeatsByNode.get(node))
        ? best
        : chooseDrained(RackScope.inside(rack), excluded, random);
  }

  /** Whether a few draws find a node on the rack that takes writes and is not overloaded. */
  public boolean canRelieve(String rack, Predicate<? super N> excluded, Random random) {
    return notOverloaded.draw(RackScope.inside(rack), excluded, random) != null;
  }

  /** Whether the node is neither full nor drained. */
  public boolean takesWrites(N node) {
    return hasRoom(seatsByNode.get(node));
  }

  /** The blocks counted for the node since this rota was made. */
  public long blocksGiven(N node) {
    Seat<N> seat = seatsByNode.getOrDefault(node, drainedSeatsByNode.get(node));
    return seat == null ? 0 : seat.blocksGiven();
  }

  /** Counts a block that the node really got, whoever proposed it. */
  public void count(N node) {
    Seat<N> seat = seatsByNode.get(node);
    if (seat != null) {
      totalGiven.incrementAndGet();
      if (seat.give()) {
        synchronized (this) {
          pool = pool.afterSeatFilled();
        }
      }
      return;
    }
    Seat<N> drained = drainedSeatsByNode.get(node);
    if (drained != null && drained.give()) {
      synchronized (this) {
        drainedPool = drainedPool.afterSeatFilled();
      }
    }
  }

  private static boolean hasRoom(@Nullable Seat<?> seat) {
    return seat != null && seat.hasRoom();
  }

  private List<SeatPool<N>> poolsBetterThan(N node) {
    if (takesWrites(node)) {
      return ImmutableList.of();
    }
    return hasRoom(drainedSeatsByNode.get(node))
        ? ImmutableList.of(pool)
        : ImmutableList.of(pool, drainedPool);
  }

  /** Adds the rack once for each replica that its open seats can take. */
  private void addPlaces(
      Multiset<String> places,
      SeatPool<N> kind,
      String rack,
      int maxPerRack,
      Predicate<? super N> excluded) {
    kind.openSeats(RackScope.inside(rack), excluded)
        .limit(maxPerRack - places.count(rack))
        .forEach(seat -> places.add(rack));
  }

  private Optional<Seat<N>> winner(RackScope scope, Predicate<? super N> excluded, Random random) {
    Seat<N> winner = pool.contest(scope, excluded, random);
    return winner != null
        ? Optional.of(winner)
        : pool.openSeats(scope, excluded).min(comparingDouble(Seat::nextTurn));
  }

  private double currentTurn() {
    return seats.stream()
        .mapToDouble(seat -> seat.turnsUsed() * seat.blocksPerTurn)
        .average()
        .orElse(0);
  }

  private double leadOf(N node, double currentTurn) {
    Seat<N> seat = seatsByNode.get(node);
    if (seat == null) {
      return 0;
    }
    double bound = MAX_LEAD_TURNS + 1 / seat.blocksPerTurn;
    return Doubles.constrainToRange(seat.turnsUsed() - currentTurn, -bound, bound);
  }
}
