package io.hdfsentropy.core.moves;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Comparator.comparingDouble;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Collections2;
import com.google.common.collect.Maps;
import com.google.common.collect.Streams;
import io.hdfsentropy.core.balance.MoveLedger;
import io.hdfsentropy.core.balance.MoveQuotas;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.heat.HotBlocks;
import io.hdfsentropy.core.heat.RequestLedger;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.Replica;
import java.io.InterruptedIOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses the moves that bring each node's bytes to its target. */
public final class ByteMoveChooser implements MoveChooser {
  /** Looking further past replicas that wait for busy nodes costs more than it finds. */
  private static final int MAX_WAITING_REPLICAS = 64;

  /** Among clients, this many replicas are compared for the one whose move harms them least. */
  private static final int REPLICAS_COMPARED = 4;

  private final MoveScheduler scheduler;
  private final Map<String, NodeStorage> storages;
  private final MoveLedger ledger;
  private final ProxyChooser proxies;
  private final HotBlocks hot;
  private final RequestLedger requests;
  private final Map<String, NodeTarget> plan;
  private final Set<String> chosenSources;

  private final long blockBytes;

  /** Listings are rate-limited, so a source is listed only if it can spare this many bytes. */
  private final long worthListingBytes;

  private final Map<String, ReplicaFeed> feeds = new HashMap<>();
  private final Map<String, Long> bytesBooked = new HashMap<>();

  /** The request ledger keeps the moves from undoing a balance of heat. */
  public ByteMoveChooser(
      MoveScheduler scheduler,
      List<NodeStorage> group,
      MoveQuotas quotas,
      MoveLedger.Reach reach,
      HotBlocks hot,
      RequestLedger requests) {
    this.scheduler = scheduler;
    this.storages = Maps.uniqueIndex(group, storage -> storage.node().id());
    this.ledger = new MoveLedger(quotas, reach);
    this.proxies = new ProxyChooser(scheduler, this::setsThePace, /* honoursPins= */ true);
    this.hot = hot;
    this.requests = requests;
    this.plan = Maps.uniqueIndex(quotas.plan().nodes(), node -> node.usage().id());
    this.blockBytes = quotas.blockBytes();
    this.worthListingBytes = reach == MoveLedger.Reach.ANY_GAIN ? 1 : blockBytes;
    this.chosenSources =
        ledger.sources().stream().limit(scheduler.limits.maxSources()).collect(Collectors.toSet());
  }

  /** The bytes to take in this iteration from the sources that -limitOverUtilizedNum admits. */
  public long plannedBytes() {
    return chosenSources.stream().mapToLong(ledger::quotaBytesOf).sum();
  }

  /** Whether a node has moved all that max-size-to-move allows in one iteration. */
  public boolean wasLimited() {
    return !bytesBooked.keySet().stream().allMatch(this::mayMoveMore);
  }

  @Override
  public Collection<String> sources() {
    return Collections2.filter(
        ledger.sources(), source -> chosenSources.contains(source) && mayMoveMore(source));
  }

  @Override
  public Optional<Move> next(String source) throws InterruptedIOException {
    boolean isDrained = isDrained(source);
    if (targetsFor(source, isDrained ? 1 : worthListingBytes).noneMatch(scheduler::isFree)) {
      return Optional.empty();
    }

    ReplicaFeed feed =
        feeds.computeIfAbsent(
            source,
            id ->
                new ReplicaFeed(
                    scheduler,
                    requireNonNull(storages.get(id)),
                    blockBytes,
                    new ReplicaAges(replica -> hot.heatOf(replica).isPresent())));
    for (Collection<Replica> candidates = feed.candidates();
        !candidates.isEmpty();
        candidates = feed.candidates()) {
      Optional<Move> move = takeFrom(candidates, isDrained ? 1 : REPLICAS_COMPARED);
      if (move.isPresent()) {
        feed.took(move.get().replica);
        book(move.get(), 1);
      }
      if (move.isPresent() || !candidates.isEmpty()) {
        return move;
      }
    }
    return Optional.empty();
  }

  @Override
  public void cancel(Move move) {
    book(move, -1);
  }

  @Override
  public double growthOf(String node) {
    NodeTarget target = plan.get(node);
    return target == null ? 1 : (target.targetBytes() + 1.0) / (target.usage().usedBytes() + 1.0);
  }

  private void book(Move move, int direction) {
    String source = move.replica.source();
    String target = move.target;
    long bytes = direction * move.replica.storedBytes();
    ledger.book(source, target, bytes);
    bytesBooked.merge(source, bytes, Long::sum);
    bytesBooked.merge(target, bytes, Long::sum);
    hot.heatOf(move.replica).ifPresent(replica -> requests.book(replica, target, direction));
  }

  /**
   * Finds a move, and removes its replica, any earlier candidates that can never move, and those
   * that would harm the clients far more. A later listing offers those again.
   */
  private Optional<Move> takeFrom(Collection<Replica> candidates, int compared) {
    Map<Replica, Move> options = findMoves(candidates, compared);
    Optional<Move> best = options.values().stream().min(comparingDouble(proxies::harmOf));
    best.ifPresent(
        chosen ->
            options.forEach(
                (listed, move) -> {
                  if (move.equals(chosen) || proxies.isFarMoreHarmful(move, chosen)) {
                    candidates.remove(listed);
                  }
                }));
    return best;
  }

  /** The first moves that can start, by their candidates. A harmless sender ends the search. */
  private Map<Replica, Move> findMoves(Collection<Replica> candidates, int most) {
    Map<Replica, Move> found = new LinkedHashMap<>();
    int waiting = 0;
    for (Iterator<Replica> listing = candidates.iterator();
        listing.hasNext() && waiting < MAX_WAITING_REPLICAS && found.size() < most; ) {
      Replica listed = listing.next();
      Optional<Replica> replica = scheduler.moved.update(listed);
      if (replica.isPresent() && scheduler.moved.isMoving(replica.get())) {
        waiting++;
      } else if (!replica.isPresent() || !canEverMove(replica.get())) {
        listing.remove();
      } else {
        Optional<Move> move = moveNow(replica.get());
        waiting += move.isPresent() ? 0 : 1;
        move.ifPresent(possible -> found.put(listed, possible));
        if (move.filter(proxies::hasHarmlessSender).isPresent()) {
          break;
        }
      }
    }
    return found;
  }

  private boolean canEverMove(Replica replica) {
    if (scheduler.stats.isPinned(replica)) {
      return false;
    }
    if (allowedTargets(replica, target -> true)
        .anyMatch(target -> proxies.isReachable(replica, target))) {
      return true;
    }
    scheduler.stats.skip(whyNot(replica), replica.key());
    return false;
  }

  private SkipReason whyNot(Replica replica) {
    if (allowedTargets(replica, target -> true).findAny().isPresent()) {
      return SkipReason.NODES_FAILING;
    }
    List<String> needy =
        targetsFor(replica.source(), replica.storedBytes()).collect(toImmutableList());
    if (needy.stream().anyMatch(target -> proxies.isAllowed(replica, target))) {
      return replica.isKept() ? SkipReason.KEPT : SkipReason.HOT;
    }
    return needy.isEmpty() ? SkipReason.NO_ROOM : SkipReason.PLACEMENT;
  }

  private Optional<Move> moveNow(Replica replica) {
    return replica.holders().stream().anyMatch(scheduler::isFree)
        ? proxies.best(replica, allowedTargets(replica, scheduler::isFree))
        : Optional.empty();
  }

  /**
   * Whether the node's writes alone take as long as the whole run, in which each byte is read once
   * and written once.
   */
  private boolean setsThePace(String node) {
    return ledger.partStillToReceive(node) >= 2 * scheduler.slots.partOfCluster(node);
  }

  private Stream<String> allowedTargets(Replica replica, Predicate<String> cheapTest) {
    return targetsFor(replica.source(), replica.storedBytes())
        .filter(cheapTest)
        .filter(target -> !mustStay(replica, target))
        .filter(
            target -> proxies.isAllowed(replica, target) && !undoesHeatBalance(replica, target));
  }

  /** HBase reads its files locally, and gains nothing from rates that makes up for losing that. */
  private boolean mustStay(Replica replica, String target) {
    return replica.isKept()
        && !isDrained(replica.source())
        && !ledger.stockWouldPair(replica.source(), target);
  }

  private boolean isDrained(String node) {
    return requireNonNull(plan.get(node)).usage().drained();
  }

  /** Space outranks speed, so a node that is too full may give up any replica. */
  private boolean undoesHeatBalance(Replica replica, String target) {
    return hot.heatOf(replica).map(heat -> requests.isWorsenedBy(heat, target)).orElse(false)
        && !ledger.isOverfull(replica.source());
  }

  private Stream<String> targetsFor(String source, long bytes) {
    return Streams.stream(ledger.targetsFor(source, bytes))
        .filter(this::mayMoveMore)
        .filter(scheduler.cluster::mayTake);
  }

  private boolean mayMoveMore(String node) {
    return bytesBooked.getOrDefault(node, 0L) < scheduler.limits.maxBytesPerNode();
  }
}
