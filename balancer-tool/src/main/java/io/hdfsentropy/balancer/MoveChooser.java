package io.hdfsentropy.balancer;

import static java.util.Comparator.comparingDouble;

import com.google.common.collect.Streams;
import io.hdfsentropy.core.balance.MoveLedger;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.protocol.BlocksWithLocations.BlockWithLocations;

/** Finds the next move within one storage type: which replica, to where, and through whom. */
final class MoveChooser {
  /** Looking further past replicas that wait for busy nodes costs more than it finds. */
  private static final int MAX_WAITING_REPLICAS = 64;

  private final PassContext pass;
  private final StorageType type;
  private final MoveLedger ledger;
  private final Map<String, ReplicaFeed> feeds = new HashMap<>();

  MoveChooser(PassContext pass, GroupPlan plan, MoveLedger.Rounding rounding) {
    this.pass = pass;
    this.type = plan.type();
    this.ledger = new MoveLedger(plan.plan, rounding);
  }

  List<String> sources() {
    return ledger.sources();
  }

  /** Books and returns a move from this source that can start now. */
  Optional<Move> next(String source) throws IOException {
    if (targetsFor(source, pass.limits.minBlockBytes).noneMatch(pass.slots::isFree)) {
      return Optional.empty();
    }
    ReplicaFeed feed = feeds.computeIfAbsent(source, uuid -> new ReplicaFeed(() -> list(uuid)));
    while (!feed.candidates().isEmpty()) {
      Collection<Replica> candidates = feed.candidates();
      Optional<Move> move = takeFrom(candidates);
      if (move.isPresent()) {
        feed.markFruitful();
        pass.touchedBlocks.add(move.get().replica().groupId());
        ledger.book(source, move.get().target().getDatanodeUuid(), move.get().replica().bytes());
      }
      if (move.isPresent() || !candidates.isEmpty()) {
        return move;
      }
    }
    return Optional.empty();
  }

  void cancel(Move move) {
    ledger.cancel(
        move.replica().source().getDatanodeUuid(),
        move.target().getDatanodeUuid(),
        move.replica().bytes());
  }

  /** Removes the replica that is to move, and those before it that never can. */
  private Optional<Move> takeFrom(Collection<Replica> candidates) {
    int waiting = 0;
    for (Iterator<Replica> replicas = candidates.iterator();
        replicas.hasNext() && waiting < MAX_WAITING_REPLICAS; ) {
      Replica replica = replicas.next();
      // Once one of a block's replicas has moved, the listed locations of the others are wrong.
      if (pass.touchedBlocks.contains(replica.groupId()) || !canEverMove(replica)) {
        replicas.remove();
        continue;
      }
      Optional<Move> move = moveNow(replica);
      if (move.isPresent()) {
        replicas.remove();
        return move;
      }
      waiting++;
    }
    return Optional.empty();
  }

  private boolean canEverMove(Replica replica) {
    if (!targetsFor(replica).findAny().isPresent()) {
      return false;
    }
    if (allowedTargets(replica).anyMatch(pass.slots::isWorking)
        && replica.proxies().stream().anyMatch(pass.slots::isWorking)) {
      return true;
    }
    pass.tally.skips.add(
        allowedTargets(replica).findAny().isPresent() ? Skip.NODES_FAILING : Skip.PLACEMENT);
    return false;
  }

  private Optional<Move> moveNow(Replica replica) {
    return replica.proxies().stream()
        .filter(pass.slots::isFree)
        .min(comparingDouble(pass.slots::busyFraction))
        .flatMap(
            proxy ->
                targetsFor(replica)
                    .filter(pass.slots::isFree)
                    .filter(target -> pass.rules.allow(replica, target))
                    .findFirst()
                    .map(target -> Move.of(replica, proxy, target)));
  }

  private Stream<DatanodeInfo> allowedTargets(Replica replica) {
    return targetsFor(replica).filter(target -> pass.rules.allow(replica, target));
  }

  private Stream<DatanodeInfo> targetsFor(Replica replica) {
    return targetsFor(replica.source().getDatanodeUuid(), replica.bytes());
  }

  private Stream<DatanodeInfo> targetsFor(String source, long bytes) {
    return Streams.stream(ledger.targetsFor(source, bytes)).map(pass.snapshot::node);
  }

  private List<Replica> list(String uuid) throws IOException {
    DatanodeInfo source = pass.snapshot.node(uuid);
    List<Replica> replicas = new ArrayList<>();
    for (BlockWithLocations listed :
        ReleaseBridge.getBlocks(
            pass.connector, source, type, pass.limits.maxListingBytes, pass.limits.minBlockBytes)) {
      Replica.of(listed, source, type, pass.snapshot.nodes()).ifPresent(replicas::add);
    }
    if (replicas.isEmpty()) {
      pass.tally.skips.add(Skip.NOTHING_LISTED);
    }
    return replicas;
  }
}
