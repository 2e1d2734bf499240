package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Collections2;
import com.google.common.collect.Maps;
import com.google.common.collect.Streams;
import io.hdfsentropy.core.balance.MoveLedger;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.heat.RequestLedger;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** Chooses the moves that bring each node's bytes to its target. */
final class ByteChooser implements MoveChooser {
  /** Looking further past replicas that wait for busy nodes costs more than it finds. */
  private static final int MAX_WAITING_REPLICAS = 64;

  private final PassContext pass;
  private final StorageType type;
  private final MoveLedger ledger;
  private final Routes routes;
  private final HotBlocks hot;
  private final RequestLedger requests;
  private final Map<String, NodeTarget> plan;
  private final Set<String> chosenSources;

  /** Listings are rate-limited, so a source that has no block of this size to spare gets none. */
  private final long worthListingBytes;

  private final Map<String, ReplicaFeed> feeds = new HashMap<>();
  private final Map<String, Long> bytesBooked = new HashMap<>();

  ByteChooser(PassContext pass, GroupPlan group, MoveLedger.Reach reach, HotBlocks hot) {
    this.pass = pass;
    this.type = group.type();
    this.ledger = new MoveLedger(pass.snapshot.quotasOf(group), reach);
    this.routes = new Routes(pass, this::setsThePace);
    this.hot = hot;
    this.requests = hot.ledger(group, pass.snapshot, pass.job);
    this.plan = Maps.uniqueIndex(group.plan.nodes(), node -> node.usage().id());
    this.worthListingBytes = reach == MoveLedger.Reach.ANY_GAIN ? 1 : pass.snapshot.blockBytes();
    this.chosenSources =
        ledger.sources().stream().limit(pass.job.flags.maxSources).collect(Collectors.toSet());
  }

  /** The bytes that this pass should take from the sources that -limitOverUtilizedNum admits. */
  long plannedBytes() {
    return chosenSources.stream().mapToLong(ledger::quotaBytesOf).sum();
  }

  /** Whether a node has moved all that max-size-to-move allows in one pass. */
  boolean wasLimited() {
    return !bytesBooked.keySet().stream().allMatch(this::mayMoveMore);
  }

  @Override
  public Collection<String> sources() {
    return Collections2.filter(
        ledger.sources(), source -> chosenSources.contains(source) && mayMoveMore(source));
  }

  @Override
  public Optional<Move> next(String source) throws IOException {
    boolean isDrained = requireNonNull(plan.get(source)).usage().drained();
    if (targetsFor(source, isDrained ? 1 : worthListingBytes).noneMatch(pass::isFree)) {
      return Optional.empty();
    }
    ReplicaFeed feed =
        feeds.computeIfAbsent(
            source,
            uuid ->
                new ReplicaFeed(
                    pass,
                    pass.snapshot.node(uuid),
                    type,
                    isDrained ? 1 : pass.job.limits.minBlockBytes));
    for (Collection<Replica> candidates = feed.candidates();
        !candidates.isEmpty();
        candidates = feed.candidates()) {
      Optional<Move> move = takeFrom(candidates);
      if (move.isPresent()) {
        feed.took(move.get().replica());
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
    String source = move.replica().source().getDatanodeUuid();
    String target = move.target().getDatanodeUuid();
    long bytes = direction * move.replica().storedBytes();
    ledger.book(source, target, bytes);
    bytesBooked.merge(source, bytes, Long::sum);
    bytesBooked.merge(target, bytes, Long::sum);
    hot.heatOf(move.replica()).ifPresent(replica -> requests.book(replica, target, direction));
  }

  /** Removes the replica that is to move, and those before it that never can. */
  private Optional<Move> takeFrom(Collection<Replica> candidates) {
    int waiting = 0;
    for (Iterator<Replica> listed = candidates.iterator();
        listed.hasNext() && waiting < MAX_WAITING_REPLICAS; ) {
      Optional<Replica> replica = pass.moved.update(listed.next());
      if (replica.isPresent() && pass.moved.isMoving(replica.get())) {
        waiting++;
      } else if (!replica.isPresent() || !canEverMove(replica.get())) {
        listed.remove();
      } else {
        Optional<Move> move = moveNow(replica.get());
        if (move.isPresent()) {
          listed.remove();
          return move;
        }
        waiting++;
      }
    }
    return Optional.empty();
  }

  private boolean canEverMove(Replica replica) {
    if (pass.tally.isPinned(replica)) {
      return false;
    }
    if (allowedTargets(replica, target -> true)
        .anyMatch(target -> routes.isReachable(replica, target))) {
      return true;
    }
    pass.tally.skip(whyNot(replica), replica.key());
    return false;
  }

  private Skip whyNot(Replica replica) {
    if (allowedTargets(replica, target -> true).findAny().isPresent()) {
      return Skip.NODES_FAILING;
    }
    List<DatanodeInfo> needy =
        targetsFor(replica.source().getDatanodeUuid(), replica.storedBytes())
            .collect(toImmutableList());
    if (needy.stream().anyMatch(target -> routes.isAllowed(replica, target))) {
      return Skip.HOT;
    }
    return needy.isEmpty() ? Skip.NO_ROOM : Skip.PLACEMENT;
  }

  private Optional<Move> moveNow(Replica replica) {
    return replica.holders().stream().anyMatch(pass::isFree)
        ? routes.best(replica, allowedTargets(replica, pass::isFree))
        : Optional.empty();
  }

  /**
   * Whether the node's writes alone take as long as the whole run, in which each byte is read once
   * and written once.
   */
  private boolean setsThePace(DatanodeInfo node) {
    return ledger.partStillToReceive(node.getDatanodeUuid()) >= 2 * pass.slots.partOfCluster(node);
  }

  private Stream<DatanodeInfo> allowedTargets(Replica replica, Predicate<DatanodeInfo> cheapTest) {
    return targetsFor(replica.source().getDatanodeUuid(), replica.storedBytes())
        .filter(cheapTest)
        .filter(target -> routes.isAllowed(replica, target) && !undoesHeatBalance(replica, target));
  }

  /** Space outranks speed, so a node that is too full may give up any replica. */
  private boolean undoesHeatBalance(Replica replica, DatanodeInfo target) {
    return hot.heatOf(replica)
            .map(heat -> requests.isWorsenedBy(heat, target.getDatanodeUuid()))
            .orElse(false)
        && !ledger.isOverfull(replica.source().getDatanodeUuid());
  }

  private Stream<DatanodeInfo> targetsFor(String source, long bytes) {
    return Streams.stream(ledger.targetsFor(source, bytes))
        .filter(this::mayMoveMore)
        .map(pass.snapshot::node)
        .filter(pass.job.targets);
  }

  private boolean mayMoveMore(String node) {
    return bytesBooked.getOrDefault(node, 0L) < pass.job.limits.maxBytesPerNodeAndPass;
  }
}
