package io.hdfsentropy.balancer;

import com.google.common.collect.Collections2;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.heat.HotReplica;
import io.hdfsentropy.core.heat.RequestLedger;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/**
 * Chooses the moves that take the hottest replicas from the nodes that serve too much for their
 * rate.
 */
final class HeatChooser implements MoveChooser {
  private final PassContext pass;
  private final StorageType type;
  private final HotBlocks hot;
  private final RequestLedger ledger;
  private final Routes routes;

  /** Those that -limitOverUtilizedNum leaves to a later pass. */
  private final Set<String> putOffSources;

  HeatChooser(PassContext pass, HeatPlan.Group group, HotBlocks hot) {
    this.pass = pass;
    this.type = group.type;
    this.hot = hot;
    this.ledger = group.ledger;
    this.routes = new Routes(pass, node -> false);
    this.putOffSources =
        ledger.sources().stream()
            .filter(group.relievable::contains)
            .skip(pass.job.flags.maxSources)
            .collect(Collectors.toSet());
  }

  boolean putsOffSources() {
    return !putOffSources.isEmpty();
  }

  @Override
  public Collection<String> sources() {
    return Collections2.filter(
        ledger.sources(),
        source ->
            !putOffSources.contains(source) && pass.job.sources.test(pass.snapshot.node(source)));
  }

  /**
   * The hottest replica that can move waits for its best target: a cooler one would take the room
   * that it needs.
   */
  @Override
  public Optional<Move> next(String source) {
    for (Iterator<HotReplica> replicas = ledger.replicasOn(source).iterator();
        replicas.hasNext(); ) {
      HotReplica heat = replicas.next();
      Optional<Replica> replica =
          pass.moved
              .update(hot.toReplica(heat, type, pass.snapshot))
              .filter(current -> !pass.tally.isPinned(current));
      if (replica.isPresent() && pass.moved.isMoving(replica.get())) {
        return Optional.empty();
      }
      Optional<DatanodeInfo> target = replica.flatMap(current -> bestTarget(heat, current));
      if (target.isPresent()) {
        Optional<Move> move =
            routes.best(replica.get(), Stream.of(target.get()).filter(pass::isFree));
        if (move.isPresent()) {
          replicas.remove();
          ledger.book(heat, target.get().getDatanodeUuid(), 1);
        }
        return move;
      }
      replicas.remove();
    }
    return Optional.empty();
  }

  @Override
  public void cancel(Move move) {
    hot.heatOf(move.replica())
        .ifPresent(heat -> ledger.book(heat, move.target().getDatanodeUuid(), -1));
  }

  @Override
  public double growthOf(String node) {
    return 1 / Math.max(Double.MIN_NORMAL, ledger.relativeLoad(node));
  }

  private Optional<DatanodeInfo> bestTarget(HotReplica heat, Replica replica) {
    List<DatanodeInfo> helpful = Lists.transform(ledger.targetsFor(heat), pass.snapshot::node);
    Optional<DatanodeInfo> best =
        helpful.stream()
            .filter(
                target -> routes.isAllowed(replica, target) && routes.isReachable(replica, target))
            .findFirst();
    if (!best.isPresent()) {
      boolean isAllowed = helpful.stream().anyMatch(target -> routes.isAllowed(replica, target));
      pass.tally.skip(
          helpful.isEmpty() ? Skip.TOO_HOT : isAllowed ? Skip.NODES_FAILING : Skip.PLACEMENT,
          replica.key());
    }
    return best;
  }
}
