package io.hdfsentropy.core.moves;

import com.google.common.collect.Collections2;
import io.hdfsentropy.core.heat.HotBlocks;
import io.hdfsentropy.core.heat.HotReplica;
import io.hdfsentropy.core.heat.RequestLedger;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.Replica;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses moves that take the hottest replicas off nodes that serve too much for their rate. */
public final class HeatMoveChooser implements MoveChooser {
  private final MoveScheduler scheduler;

  private final HotBlocks hot;
  private final RequestLedger ledger;
  private final ProxyChooser proxies;

  /** The sources that -limitOverUtilizedNum leaves to a later iteration. */
  private final Set<String> putOffSources;

  /** The relievable nodes are those that have a replica worth moving, and somewhere to put it. */
  public HeatMoveChooser(
      MoveScheduler scheduler, HotBlocks hot, RequestLedger ledger, Set<String> relievable) {
    this.scheduler = scheduler;
    this.hot = hot;
    this.ledger = ledger;
    this.proxies = new ProxyChooser(scheduler, node -> false, /* honoursPins= */ true);
    this.putOffSources =
        ledger.sources().stream()
            .filter(relievable::contains)
            .skip(scheduler.limits.maxSources())
            .collect(Collectors.toSet());
  }

  public boolean putsOffSources() {
    return !putOffSources.isEmpty();
  }

  @Override
  public Collection<String> sources() {
    return Collections2.filter(
        ledger.sources(),
        source -> !putOffSources.contains(source) && scheduler.cluster.mayGive(source));
  }

  /** The hottest movable replica waits for its best target, lest a cooler one take the room. */
  @Override
  public Optional<Move> next(String source) {
    for (Iterator<HotReplica> replicas = ledger.replicasOn(source).iterator();
        replicas.hasNext(); ) {
      HotReplica heat = replicas.next();
      Optional<Replica> replica =
          scheduler
              .moved
              .update(hot.toReplica(heat))
              .filter(current -> !scheduler.stats.isPinned(current));
      if (replica.isPresent() && scheduler.moved.isMoving(replica.get())) {
        return Optional.empty();
      }
      Optional<String> target = replica.flatMap(current -> bestTarget(heat, current));
      if (target.isPresent()) {
        Optional<Move> move =
            proxies.best(replica.get(), Stream.of(target.get()).filter(scheduler::isFree));
        if (move.isPresent()) {
          replicas.remove();
          ledger.book(heat, target.get(), 1);
        }
        return move;
      }
      replicas.remove();
    }
    return Optional.empty();
  }

  @Override
  public void cancel(Move move) {
    hot.heatOf(move.replica).ifPresent(heat -> ledger.book(heat, move.target, -1));
  }

  @Override
  public double growthOf(String node) {
    return 1 / Math.max(Double.MIN_NORMAL, ledger.relativeLoad(node));
  }

  private Optional<String> bestTarget(HotReplica heat, Replica replica) {
    if (replica.isKept()) {
      scheduler.stats.skip(SkipReason.KEPT, replica.key());
      return Optional.empty();
    }
    List<String> helpful = ledger.targetsFor(heat);
    Optional<String> best =
        helpful.stream()
            .filter(
                target ->
                    proxies.isAllowed(replica, target) && proxies.isReachable(replica, target))
            .findFirst();
    if (!best.isPresent()) {
      boolean isAllowed = helpful.stream().anyMatch(target -> proxies.isAllowed(replica, target));
      scheduler.stats.skip(
          helpful.isEmpty()
              ? SkipReason.TOO_HOT
              : isAllowed ? SkipReason.NODES_FAILING : SkipReason.PLACEMENT,
          replica.key());
    }
    return best;
  }
}
