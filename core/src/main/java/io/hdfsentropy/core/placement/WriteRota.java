package io.hdfsentropy.core.placement;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Comparator.comparingDouble;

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
 * draws a few nodes by weight, and takes the one that is furthest behind. Thread-safe.
 */
public final class WriteRota<N> {
  /**
   * How many turns a node may be ahead or behind. Without a bound, a node that was unusable for an
   * hour would win every contest for the next.
   */
  private static final double MAX_LEAD_TURNS = 32;

  private final List<Seat<N>> seats = new ArrayList<>();
  private final IdentityHashMap<N, Seat<N>> seatsByNode = new IdentityHashMap<>();
  private final List<Candidate<N>> drainedWithRoom = new ArrayList<>();
  private final AtomicLong totalGiven = new AtomicLong();
  private volatile SeatPool<N> pool;

  /** Nodes are told apart by identity. The previous rota, if any, passes on who is behind. */
  public WriteRota(
      PlacementGroup<N> group, PlacementStrategy strategy, @Nullable WriteRota<N> previous) {
    double[] shares = strategy.shares(group);
    long seatCount = Arrays.stream(shares).filter(share -> share > 0).count();
    double now = previous == null ? 0 : previous.currentTurn();
    for (int i = 0; i < shares.length; i++) {
      Candidate<N> candidate = group.candidates.get(i);
      long roomBlocks = candidate.usage().roomBytes() / group.blockBytes;
      if (shares[i] > 0) {
        double lead = previous == null ? 0 : previous.leadOf(candidate.node(), now);
        Seat<N> seat = new Seat<>(candidate, shares[i] * seatCount, lead, roomBlocks);
        seats.add(seat);
        seatsByNode.put(candidate.node(), seat);
      } else if (roomBlocks > 0) {
        drainedWithRoom.add(candidate);
      }
    }
    pool = new SeatPool<>(seats);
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
    return pool.openSeats(scope, excluded).findAny().isPresent();
  }

  /** The next resort after {@link #choose}: filling a drained node beats overfilling another. */
  public Optional<N> chooseDrained(RackScope scope, Predicate<? super N> excluded, Random random) {
    List<N> nodes =
        drainedWithRoom.stream()
            .filter(candidate -> scope.contains(candidate.rack()))
            .map(Candidate::node)
            .filter(node -> !excluded.test(node))
            .collect(toImmutableList());
    return nodes.isEmpty()
        ? Optional.empty()
        : Optional.of(nodes.get(random.nextInt(nodes.size())));
  }

  /** Whether the node is neither full nor drained. */
  public boolean takesWrites(N node) {
    Seat<N> seat = seatsByNode.get(node);
    return seat != null && seat.hasRoom();
  }

  /** The blocks counted for the node since this rota was made. */
  public long blocksGiven(N node) {
    Seat<N> seat = seatsByNode.get(node);
    return seat == null ? 0 : seat.blocksGiven();
  }

  /** Counts a block that the node really got, whoever proposed it. */
  public void count(N node) {
    Seat<N> seat = seatsByNode.get(node);
    if (seat != null) {
      totalGiven.incrementAndGet();
      if (seat.give()) {
        dropFilledSeatsIfMany();
      }
    }
  }

  /** Among mostly full nodes the draws would miss, and every choice would look at every node. */
  private synchronized void dropFilledSeatsIfMany() {
    if (pool.countFilledSeat()) {
      pool = new SeatPool<>(seats);
    }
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
