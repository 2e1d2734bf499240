package io.hdfsentropy.core.moves;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingDouble;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.NodeUsage;
import io.hdfsentropy.core.model.Replica;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Chooses the moves that empty disks of one storage type, each to the least loaded node. */
public final class DrainMoveChooser implements MoveChooser {
  /** Looking further past replicas that wait for busy nodes costs more than it finds. */
  private static final int MAX_WAITING_REPLICAS = 64;

  /** More streams would only make a sick disk seek, and each would take longer. */
  private static final int MAX_READS_OF_A_SICK_NODE = 2;

  /** This is enough to try each of three holders. The next iteration tries again. */
  private static final int MAX_ATTEMPTS = 4;

  private final MoveScheduler scheduler;
  private final ProxyChooser proxies;
  private final Map<String, Deque<LeavingReplica>> queues = new LinkedHashMap<>();
  private final Map<Object, LeavingReplica> started = new HashMap<>();
  private final ListMultimap<Object, String> failedTargets = ArrayListMultimap.create();
  private final Map<String, NodeUsage> usages = new HashMap<>();
  private final NavigableSet<NodeUsage> leastLoadedFirst =
      new TreeSet<>(
          comparingDouble((NodeUsage node) -> node.usedBytes() / node.rate())
              .thenComparing(NodeUsage::id));

  public DrainMoveChooser(
      MoveScheduler scheduler, List<NodeStorage> group, Collection<LeavingReplica> replicas) {
    this.scheduler = scheduler;
    // A pin cannot keep a replica on a disk that is about to be pulled.
    this.proxies = new ProxyChooser(scheduler, node -> false, /* honoursPins= */ false);
    replicas.stream()
        .sorted(LeavingReplica.MOST_URGENT_FIRST)
        .forEachOrdered(each -> queueOf(each.replica().source()).add(each));
    for (NodeStorage storage : group) {
      if (!storage.usage().drained() && scheduler.cluster.mayTake(storage.node().id())) {
        usages.put(storage.node().id(), storage.usage());
      }
    }
    leastLoadedFirst.addAll(usages.values());
  }

  @Override
  public Collection<String> sources() {
    return queues.keySet().stream()
        .filter(source -> !queueOf(source).isEmpty())
        .sorted(comparing(source -> queueOf(source).getFirst(), LeavingReplica.MOST_URGENT_FIRST))
        .collect(toImmutableList());
  }

  @Override
  public Optional<Move> next(String source) {
    int waiting = 0;
    for (Iterator<LeavingReplica> queue = queueOf(source).iterator();
        queue.hasNext() && waiting < MAX_WAITING_REPLICAS; ) {
      LeavingReplica leaving = queue.next();
      Optional<Replica> replica = scheduler.moved.update(leaving.replica());
      if (replica.isPresent()
          && (scheduler.moved.isMoving(replica.get()) || mustWait(replica.get()))) {
        waiting++;
      } else if (!replica.isPresent() || !canEverMove(replica.get(), leaving)) {
        queue.remove();
      } else {
        Optional<Move> move =
            proxies.best(replica.get(), targetsFor(replica.get(), leaving, scheduler::isFree));
        if (move.isPresent()) {
          queue.remove();
          started.put(replica.get().key(), leaving);
          book(move.get(), 1);
          return move;
        }
        waiting++;
      }
    }
    return Optional.empty();
  }

  @Override
  public void cancel(Move move) {
    book(move, -1);
    LeavingReplica leaving = requireNonNull(started.remove(move.replica.key()));
    failedTargets.put(move.replica.key(), move.target);
    if (failedTargets.get(move.replica.key()).size() >= MAX_ATTEMPTS) {
      return;
    }
    // A replica that may be unreadable must not keep the disk's others waiting.
    if (move.isFromASickSource()) {
      queueOf(move.replica.source()).addLast(leaving);
    } else {
      queueOf(move.replica.source()).addFirst(leaving.after(move));
    }
  }

  @Override
  public double growthOf(String node) {
    return 1;
  }

  /** Spares a walk through all targets while no holder could send the replica anyway. */
  private boolean mustWait(Replica replica) {
    if (!needsItsSource(replica)) {
      return replica.holders().stream()
          .noneMatch(node -> !replica.poorSenders().contains(node) && scheduler.isFree(node));
    }
    return scheduler.runningMoves().stream()
            .filter(move -> move.proxy.equals(replica.source()) && needsItsSource(move.replica))
            .count()
        >= MAX_READS_OF_A_SICK_NODE;
  }

  private static boolean needsItsSource(Replica replica) {
    return replica.isStriped() || replica.poorSenders().containsAll(replica.holders());
  }

  private boolean canEverMove(Replica replica, LeavingReplica leaving) {
    if (replica.holders().stream().anyMatch(scheduler.failures::isWorking)
        && targetsFor(replica, leaving, target -> true)
            .anyMatch(target -> proxies.isReachable(replica, target))) {
      return true;
    }
    boolean isAllowed = targetsFor(replica, leaving, target -> true).findAny().isPresent();
    scheduler.stats.skip(
        isAllowed ? SkipReason.NODES_FAILING : SkipReason.NOWHERE_TO_GO, replica.key());
    return false;
  }

  private Stream<String> targetsFor(
      Replica replica, LeavingReplica leaving, Predicate<String> cheapTest) {
    List<String> failed = failedTargets.get(replica.key());
    // The target may have been the cause of a failure, so it is tried again only after the others.
    return Stream.concat(
            leastLoadedFirst.stream().filter(node -> !failed.contains(node.id())),
            failed.stream().distinct().map(usages::get))
        .filter(node -> node.roomBytes() >= replica.storedBytes())
        .map(NodeUsage::id)
        .filter(cheapTest)
        .filter(
            target ->
                !leaving.unusableHolders().contains(target) && proxies.isAllowed(replica, target));
  }

  private void book(Move move, int direction) {
    NodeUsage before = requireNonNull(usages.get(move.target));
    NodeUsage after =
        before.withUsedBytes(before.usedBytes() + direction * move.replica.storedBytes());
    leastLoadedFirst.remove(before);
    leastLoadedFirst.add(after);
    usages.put(move.target, after);
  }

  private Deque<LeavingReplica> queueOf(String source) {
    return queues.computeIfAbsent(source, key -> new ArrayDeque<>());
  }
}
