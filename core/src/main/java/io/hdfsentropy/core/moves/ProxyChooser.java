package io.hdfsentropy.core.moves;

import static java.util.Comparator.comparingDouble;

import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.Replica;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Chooses the holder that sends a replica, and one of the targets that are on offer. */
final class ProxyChooser {
  /** Targets further down the list need the replica too little for their cost to matter. */
  private static final int TARGETS_COMPARED = 4;

  /** A holder that does over this many times the least harm is not worth the time it saves. */
  private static final double TOLERATED_HARM = 2;

  private final MoveScheduler scheduler;
  private final Predicate<String> setsThePace;
  private final boolean honoursPins;

  /** A node sets the pace if any read that it served would make the run longer. */
  ProxyChooser(MoveScheduler scheduler, Predicate<String> setsThePace, boolean honoursPins) {
    this.honoursPins = honoursPins;
    this.scheduler = scheduler;
    this.setsThePace = setsThePace;
  }

  boolean isAllowed(Replica replica, String target) {
    return scheduler.cluster.mayTake(target)
        && !scheduler.moved.hasLeft(replica, target)
        && scheduler.cluster.allows(replica, target);
  }

  boolean isReachable(Replica replica, String target) {
    return proxies(replica, target).findAny().isPresent();
  }

  /** Takes the first, neediest, of these usable targets, unless a model knows a cheaper one. */
  Optional<Move> best(Replica replica, Stream<String> targets) {
    Iterator<String> onOffer = targets.iterator();
    Optional<Move> best = Optional.empty();
    double lowestCost = Double.POSITIVE_INFINITY;
    for (int compared = 0; compared < TARGETS_COMPARED && onOffer.hasNext(); ) {
      Optional<Move> move = through(replica, onOffer.next());
      if (move.isPresent()) {
        compared++;
        OptionalDouble cost = scheduler.pacer.cost(move.get());
        if (!cost.isPresent()) {
          return best.isPresent() ? best : move;
        }
        if (cost.getAsDouble() < lowestCost) {
          lowestCost = cost.getAsDouble();
          best = move;
        }
      }
    }
    return best;
  }

  /** How much a byte of the move delays the clients at its two ends; only ratios count. */
  double harmOf(Move move) {
    return harmPerByte(move.proxy) + harmPerByte(move.target);
  }

  boolean isFarMoreHarmful(Move move, Move other) {
    return harmOf(move) > TOLERATED_HARM * harmOf(other);
  }

  boolean hasHarmlessSender(Move move) {
    return harmPerByte(move.proxy) == 0;
  }

  private Optional<Move> through(Replica replica, String target) {
    return proxies(replica, target)
        .filter(worthUsing(replica, target))
        .filter(scheduler::isFree)
        .min(
            comparingDouble(this::harmPerByte)
                .thenComparingDouble(scheduler.slots::loadWithOneMore)
                .thenComparing(proxy -> !shareARack(proxy, target)))
        .map(proxy -> new Move(replica, proxy, target, shareARack(proxy, target)));
  }

  /**
   * Prefers the holders whose clients suffer least, or without clients those that do not make the
   * run longer. At least one holder always passes.
   */
  private Predicate<String> worthUsing(Replica replica, String target) {
    DoubleSummaryStatistics harm =
        proxies(replica, target).mapToDouble(this::harmPerByte).summaryStatistics();
    if (harm.getMax() > 0) {
      double limit = TOLERATED_HARM * (harm.getMin() + harmPerByte(target));
      return proxy -> harmPerByte(proxy) <= limit;
    }
    boolean sourceCanSend = proxies(replica, target).anyMatch(replica.source()::equals);
    return proxy -> proxy.equals(replica.source()) || !sourceCanSend || !setsThePace.test(proxy);
  }

  private Stream<String> proxies(Replica replica, String target) {
    return replica.poorSenders().isEmpty()
            || possibleProxies(replica, target).allMatch(replica.poorSenders()::contains)
        ? possibleProxies(replica, target)
        : possibleProxies(replica, target).filter(proxy -> !replica.poorSenders().contains(proxy));
  }

  /** Only the proxy checks for a pin, so where there may be pins, the source is its own proxy. */
  private Stream<String> possibleProxies(Replica replica, String target) {
    boolean sourceOnly =
        (honoursPins && scheduler.limits.replicasMayBePinned()) || replica.isStriped();
    return (sourceOnly
            ? Stream.of(replica.source())
            : replica.holders().stream().filter(scheduler.cluster::mayProxy))
        .filter(proxy -> scheduler.failures.isWorthTrying(proxy, target));
  }

  private double harmPerByte(String node) {
    return scheduler.pacer.harmPerByte(node, scheduler.clockMillis.getAsLong());
  }

  private boolean shareARack(String one, String other) {
    return scheduler.cluster.rackOf(one).equals(scheduler.cluster.rackOf(other));
  }
}
