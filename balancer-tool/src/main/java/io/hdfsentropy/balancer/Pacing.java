package io.hdfsentropy.balancer;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import io.hdfsentropy.core.pacing.AdaptivePacer;
import io.hdfsentropy.core.pacing.FixedPacer;
import io.hdfsentropy.core.pacing.NodeRole;
import io.hdfsentropy.core.pacing.Pacer;
import io.hdfsentropy.core.pacing.Transfer;
import java.io.IOException;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.util.Time;

/**
 * Connects the moves and the DataNodes' clients to a {@link Pacer}. It outlives passes and rounds,
 * and so does what it learns.
 */
final class Pacing {

  private final Pacer pacer;
  private final Optional<AdaptivePacer> adaptive;
  private final PaceReport report;
  private final IdentityHashMap<Move, Transfer> running = new IdentityHashMap<>();
  private List<BalancerLock> locks = ImmutableList.of();

  /** Present during a pass at an adaptive pace. */
  private Optional<ClientWatch> clients = Optional.empty();

  Pacing(PaceChoice pace, PaceReport report) {
    this.report = report;
    this.adaptive =
        pace.fixedBytesPerSecond.isPresent()
            ? Optional.empty()
            : Optional.of(new AdaptivePacer(pace.trust, pace.maxSlowdown));
    this.pacer =
        adaptive.isPresent()
            ? adaptive.get()
            : new FixedPacer(pace.fixedBytesPerSecond.getAsLong());
  }

  /** Their open files count among the DataNodes' transfers. */
  void setLocks(List<BalancerLock> held) {
    locks = ImmutableList.copyOf(held);
  }

  void beginPass(PassContext pass, Collection<? extends MoveChooser> choosers, long bytesToMove)
      throws IOException {
    if (adaptive.isPresent()) {
      Map<String, NodeRole> roles =
          Maps.transformValues(
              pass.snapshot.nodes(),
              node ->
                  NodeRole.of(
                      pass.slots.speedOf(node),
                      choosers.stream()
                          .mapToDouble(chooser -> chooser.growthOf(node.getDatanodeUuid()))
                          .reduce(1, (a, b) -> a * b)));
      clients = Optional.of(new ClientWatch(pass, locks));
      adaptive.get().beginPlan(roles, bytesToMove, clients.get().interval, Time.monotonicNow());
      update();
    }
  }

  /** Takes in what has been seen of the clients. */
  void update() {
    Optional<ClientWatch.Look> look = clients.flatMap(ClientWatch::takeLook);
    if (look.isPresent()) {
      long nowMillis = Time.monotonicNow();
      adaptive.get().observe(look.get().transfers, look.get().samples, nowMillis);
      report.update(adaptive.get().status(nowMillis), clients.get().unreachableCount());
    }
  }

  /** Moves that still run are no longer followed. */
  void endPass() {
    ImmutableList.copyOf(running.keySet())
        .forEach(move -> ended(move, /* succeeded= */ false, Time.monotonicNow()));
    if (clients.isPresent()) {
      report.print(adaptive.get().status(Time.monotonicNow()), clients.get().unreachableCount());
      clients.get().close();
      clients = Optional.empty();
    }
  }

  boolean admits(DatanodeInfo node) {
    return pacer.admits(node.getDatanodeUuid(), Time.monotonicNow());
  }

  double harmPerByte(DatanodeInfo node) {
    return pacer.harmPerByte(node.getDatanodeUuid(), Time.monotonicNow());
  }

  OptionalDouble cost(Move move) {
    return pacer.cost(transferOf(move));
  }

  void started(Move move) {
    Transfer transfer = transferOf(move);
    running.put(move, transfer);
    pacer.started(transfer, Time.monotonicNow());
  }

  void ended(Move move, boolean succeeded, long atMillis) {
    pacer.ended(requireNonNull(running.remove(move)), succeeded, atMillis);
  }

  private static Transfer transferOf(Move move) {
    return new Transfer(
        move.replica().source().getDatanodeUuid(),
        move.proxy().getDatanodeUuid(),
        move.target().getDatanodeUuid(),
        move.replica().bytes(),
        move.proxy().getNetworkLocation().equals(move.target().getNetworkLocation()));
  }
}
