package io.hdfsentropy.core.pacing.learned;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Multiset;
import com.google.common.collect.Streams;
import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.pacing.NodeConditions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The disks' measured load, and the moves that read from each. It describes a move to the model.
 */
final class MoveDisks {
  private static final DiskLoad UNMEASURED = DiskLoad.of(0, 0, 0, 0, 0, 1);

  private final Multiset<String> movesByDisk = HashMultiset.create();
  private Map<String, NodeLoad> loads = ImmutableMap.of();

  void measure(Map<String, NodeLoad> loadsByNode) {
    loads = loadsByNode;
  }

  void started(Move move) {
    diskOfProxy(move).ifPresent(movesByDisk::add);
  }

  void ended(Move move) {
    diskOfProxy(move).ifPresent(movesByDisk::remove);
  }

  /** The target chooses its disk only when the move arrives, so that one is never known. */
  MoveConditions describe(Move move, Function<String, NodeConditions> nodes) {
    return new MoveConditions(
        move.replica.bytes(),
        move.isWithinRack,
        endOn(move.proxy, nodes.apply(move.proxy), diskOfProxy(move)),
        endOn(move.target, nodes.apply(move.target), Optional.empty()));
  }

  private MoveEnd endOn(String id, NodeConditions node, Optional<String> disk) {
    int moves = node.moves() + 1;
    return new MoveEnd(
        node,
        moves,
        disk.isPresent() ? movesByDisk.count(disk.get()) + 1 : MoveEnd.movesOnAnyDisk(node, moves),
        loadOn(id, disk));
  }

  private DiskLoad loadOn(String id, Optional<String> disk) {
    NodeLoad load = loads.get(id);
    if (load == null) {
      return UNMEASURED;
    }
    return disk.flatMap(known -> load.ofDisk(load.node.indexOf(known)))
        .orElseGet(() -> meanOf(load));
  }

  private static DiskLoad meanOf(NodeLoad load) {
    List<DiskLoad> disks =
        IntStream.range(0, load.node.disks.size())
            .mapToObj(load::ofDisk)
            .flatMap(Streams::stream)
            .collect(toImmutableList());
    ToDoubleFunction<ToDoubleFunction<DiskLoad>> mean =
        figure ->
            disks.stream().mapToDouble(figure).average().orElse(figure.applyAsDouble(UNMEASURED));
    return DiskLoad.of(
        mean.applyAsDouble(DiskLoad::busy),
        mean.applyAsDouble(DiskLoad::streams),
        mean.applyAsDouble(DiskLoad::backlogSeconds),
        mean.applyAsDouble(DiskLoad::latencySeconds),
        mean.applyAsDouble(DiskLoad::readBytesPerSecond),
        mean.applyAsDouble(DiskLoad::slowdown));
  }

  private static Optional<String> diskOfProxy(Move move) {
    return Optional.ofNullable(move.replica.disks().get(move.proxy));
  }
}
