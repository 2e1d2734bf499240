package io.hdfsentropy.core.placement;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The seats that had room when the pool was made, from which contestants are drawn by share. */
final class SeatPool<N> {
  private static final int CONTESTANTS = 4;

  /** After this many draws that hit only excluded nodes, looking at every node is faster. */
  private static final int MAX_DRAWS = 16;

  private final ImmutableList<Seat<N>> seats;
  private final RackSampler sampler;
  private final AtomicInteger filledSeats = new AtomicInteger();

  /** The seats of each rack must be next to each other. */
  SeatPool(List<Seat<N>> allSeats) {
    seats = allSeats.stream().filter(Seat::hasRoom).collect(toImmutableList());
    sampler =
        new RackSampler(
            Lists.transform(seats, seat -> seat.candidate.rack()),
            seats.stream().mapToDouble(seat -> seat.blocksPerTurn).toArray());
  }

  /**
   * Counts a seat that has filled up, and returns the pool to use from now on. Among mostly full
   * nodes the draws would miss, and every choice would look at every node.
   */
  SeatPool<N> afterSeatFilled() {
    return 2 * filledSeats.incrementAndGet() >= seats.size() ? new SeatPool<>(seats) : this;
  }

  /** The furthest behind of a few seats; null if no draw hit an open one. */
  @Nullable Seat<N> contest(RackScope scope, Predicate<? super N> excluded, Random random) {
    return contest(CONTESTANTS, scope, excluded, random);
  }

  /** One seat, whether it is ahead or behind; null if no draw hit an open one. */
  @Nullable Seat<N> draw(RackScope scope, Predicate<? super N> excluded, Random random) {
    return contest(1, scope, excluded, random);
  }

  private @Nullable Seat<N> contest(
      int size, RackScope scope, Predicate<? super N> excluded, Random random) {
    Seat<N> winner = null;
    for (int draws = 0, contestants = 0; draws < MAX_DRAWS && contestants < size; draws++) {
      int position = sampler.draw(scope, random);
      if (position != RackSampler.NONE && isOpen(seats.get(position), excluded)) {
        Seat<N> seat = seats.get(position);
        contestants++;
        winner = winner == null || seat.nextTurn() < winner.nextTurn() ? seat : winner;
      }
    }
    return winner;
  }

  Set<String> racks() {
    return sampler.racks();
  }

  boolean hasOpenSeat(RackScope scope, Predicate<? super N> excluded) {
    return openSeats(scope, excluded).findAny().isPresent();
  }

  Stream<Seat<N>> openSeats(RackScope scope, Predicate<? super N> excluded) {
    return sampler.positions(scope).mapToObj(seats::get).filter(seat -> isOpen(seat, excluded));
  }

  private boolean isOpen(Seat<N> seat, Predicate<? super N> excluded) {
    return seat.hasRoom() && !excluded.test(seat.candidate.node());
  }
}
