package io.hdfsentropy.balancer;

import static java.util.Comparator.comparingDouble;

import com.google.common.collect.Collections2;
import com.google.common.collect.Streams;
import io.hdfsentropy.core.balance.MoveLedger;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.BlockType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** Finds the next move within one storage type: which replica, to where, and through whom. */
final class MoveChooser {
  /** Looking further past replicas that wait for busy nodes costs more than it finds. */
  private static final int MAX_WAITING_REPLICAS = 64;

  private final PassContext pass;
  private final StorageType type;
  private final MoveLedger ledger;
  private final Set<String> chosenSources;

  /** Listings are rate-limited, so a source that has no block of this size to spare gets none. */
  private final long worthListingBytes;

  private final Map<String, ReplicaFeed> feeds = new HashMap<>();
  private final Map<String, Long> bytesBooked = new HashMap<>();

  MoveChooser(PassContext pass, GroupPlan plan, MoveLedger.Rounding rounding) {
    this.pass = pass;
    this.type = plan.type();
    this.ledger = new MoveLedger(plan.plan, rounding);
    this.worthListingBytes =
        rounding == MoveLedger.Rounding.NEAREST ? pass.snapshot.blockBytes() : 1;
    this.chosenSources =
        ledger.sources().stream().limit(pass.job.flags.maxSources).collect(Collectors.toSet());
  }

  /** The most urgent first. */
  Collection<String> sources() {
    return Collections2.filter(
        ledger.sources(), source -> chosenSources.contains(source) && mayMoveMore(source));
  }

  /** Books and returns a move from this source that can start now. */
  Optional<Move> next(String source) throws IOException {
    if (targetsFor(source, worthListingBytes).noneMatch(pass::isFree)) {
      return Optional.empty();
    }
    ReplicaFeed feed =
        feeds.computeIfAbsent(
            source, uuid -> new ReplicaFeed(pass, pass.snapshot.node(uuid), type));
    while (!feed.candidates().isEmpty()) {
      Collection<Replica> candidates = feed.candidates();
      Optional<Move> move = takeFrom(candidates);
      if (move.isPresent()) {
        feed.markFruitful();
        book(move.get(), move.get().replica().storedBytes());
      }
      if (move.isPresent() || !candidates.isEmpty()) {
        return move;
      }
    }
    return Optional.empty();
  }

  void cancel(Move move) {
    book(move, -move.replica().storedBytes());
  }

  private void book(Move move, long bytes) {
    String source = move.replica().source().getDatanodeUuid();
    String target = move.target().getDatanodeUuid();
    ledger.book(source, target, bytes);
    bytesBooked.merge(source, bytes, Long::sum);
    bytesBooked.merge(target, bytes, Long::sum);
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
        .anyMatch(target -> proxies(replica, target).findAny().isPresent())) {
      return true;
    }
    if (allowedTargets(replica, target -> true).findAny().isPresent()) {
      pass.tally.skip(Skip.NODES_FAILING, replica.key());
    } else {
      boolean isNeeded =
          targetsFor(replica.source().getDatanodeUuid(), replica.storedBytes())
              .findAny()
              .isPresent();
      pass.tally.skip(isNeeded ? Skip.PLACEMENT : Skip.NO_ROOM, replica.key());
    }
    return false;
  }

  private Optional<Move> moveNow(Replica replica) {
    if (replica.holders().stream().noneMatch(pass::isFree)) {
      return Optional.empty();
    }
    return allowedTargets(replica, pass::isFree)
        .map(
            target ->
                proxies(replica, target)
                    .filter(
                        proxy ->
                            pass.isFree(proxy)
                                && (proxy.equals(replica.source())
                                    || !setsThePace(proxy)
                                    || !pass.health.isWorthTrying(replica.source(), target)))
                    .min(leastBusyThenNearest(target))
                    .map(proxy -> Move.of(replica, proxy, target)))
        .filter(Optional::isPresent)
        .map(Optional::get)
        .findFirst();
  }

  /**
   * Whether the node's writes alone take as long as the whole run, in which each byte is read once
   * and written once. Any read that it serves would then make the run longer.
   */
  private boolean setsThePace(DatanodeInfo node) {
    return ledger.partStillToReceive(node.getDatanodeUuid()) >= 2 * pass.slots.partOfCluster(node);
  }

  private Comparator<DatanodeInfo> leastBusyThenNearest(DatanodeInfo target) {
    return comparingDouble(pass.slots::loadWithOneMore)
        .thenComparing(proxy -> !proxy.getNetworkLocation().equals(target.getNetworkLocation()));
  }

  /** Only the proxy checks for a pin, so where there may be pins, the source is its own proxy. */
  private Stream<DatanodeInfo> proxies(Replica replica, DatanodeInfo target) {
    boolean sourceOnly =
        pass.job.limits.replicasMayBePinned || replica.blockType() == BlockType.STRIPED;
    return (sourceOnly
            ? Stream.of(replica.source())
            : replica.holders().stream().filter(pass.job.members))
        .filter(proxy -> pass.health.isWorthTrying(proxy, target));
  }

  private Stream<DatanodeInfo> allowedTargets(Replica replica, Predicate<DatanodeInfo> cheapTest) {
    return targetsFor(replica.source().getDatanodeUuid(), replica.storedBytes())
        .filter(cheapTest)
        .filter(
            target -> !pass.moved.hasLeft(replica, target) && pass.rules.allow(replica, target));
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
