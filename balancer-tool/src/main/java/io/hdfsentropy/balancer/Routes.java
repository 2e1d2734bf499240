package io.hdfsentropy.balancer;

import static java.util.Comparator.comparingDouble;

import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.BlockType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** Chooses through whom a replica goes, and to which of the targets that are on offer. */
final class Routes {
  /**
   * Further down the list, targets need the replica so much less that their cost is beside the
   * point.
   */
  private static final int TARGETS_COMPARED = 4;

  /**
   * A holder that does more harm than this many times the least is not worth the time that it
   * saves.
   */
  private static final double TOLERATED_HARM = 2;

  private final PassContext pass;
  private final Predicate<DatanodeInfo> setsThePace;

  /** A node sets the pace if any read that it served would make the run longer. */
  Routes(PassContext pass, Predicate<DatanodeInfo> setsThePace) {
    this.pass = pass;
    this.setsThePace = setsThePace;
  }

  boolean isAllowed(Replica replica, DatanodeInfo target) {
    return pass.job.targets.test(target)
        && !pass.moved.hasLeft(replica, target)
        && pass.snapshot.rules().allow(replica, target);
  }

  boolean isReachable(Replica replica, DatanodeInfo target) {
    return proxies(replica, target).findAny().isPresent();
  }

  /**
   * The targets are allowed and free, and the most needy comes first. It wins unless a model knows
   * a cheaper one.
   */
  Optional<Move> best(Replica replica, Stream<DatanodeInfo> targets) {
    Iterator<DatanodeInfo> onOffer = targets.iterator();
    Optional<Move> best = Optional.empty();
    double lowestCost = Double.POSITIVE_INFINITY;
    for (int compared = 0; compared < TARGETS_COMPARED && onOffer.hasNext(); ) {
      Optional<Move> move = through(replica, onOffer.next());
      if (move.isPresent()) {
        compared++;
        OptionalDouble cost = pass.pacing.cost(move.get());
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

  private Optional<Move> through(Replica replica, DatanodeInfo target) {
    return proxies(replica, target)
        .filter(worthUsing(replica, target))
        .filter(pass::isFree)
        .min(
            comparingDouble(pass.pacing::harmPerByte)
                .thenComparingDouble(pass.slots::loadWithOneMore)
                .thenComparing(
                    proxy -> !proxy.getNetworkLocation().equals(target.getNetworkLocation())))
        .map(proxy -> Move.of(replica, proxy, target));
  }

  /**
   * Clients come first; where there are none, the length of the run does. Some holder always
   * passes.
   */
  private Predicate<DatanodeInfo> worthUsing(Replica replica, DatanodeInfo target) {
    DoubleSummaryStatistics harm =
        proxies(replica, target).mapToDouble(pass.pacing::harmPerByte).summaryStatistics();
    if (harm.getMax() > 0) {
      double limit = TOLERATED_HARM * (harm.getMin() + pass.pacing.harmPerByte(target));
      return proxy -> pass.pacing.harmPerByte(proxy) <= limit;
    }
    boolean sourceCanSend = pass.health.isWorthTrying(replica.source(), target);
    return proxy -> proxy.equals(replica.source()) || !sourceCanSend || !setsThePace.test(proxy);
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
}
