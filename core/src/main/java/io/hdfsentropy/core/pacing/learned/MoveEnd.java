package io.hdfsentropy.core.pacing.learned;

import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.pacing.NodeConditions;
import java.util.stream.DoubleStream;

/** What is known of one of a move's two nodes, and of the disk that the move uses there. */
final class MoveEnd {
  /** Keeps the logarithm of an idle disk's latency finite. */
  private static final double LEAST_LATENCY_SECONDS = 0.001;

  final double clients;

  /** The moves on the node, including this one. */
  final int moves;

  private final NodeConditions node;

  /** The moves on its disk, including this one. */
  private final double movesOnDisk;

  /** The load of its disk or, where the disk is not known, the mean of the node's disks. */
  private final DiskLoad load;

  MoveEnd(NodeConditions node, int moves, double movesOnDisk, DiskLoad load) {
    this.node = node;
    this.clients = node.clients();
    this.moves = moves;
    this.movesOnDisk = movesOnDisk;
    this.load = load;
  }

  /** The same end if the node ran so many moves, each on any of its disks. */
  MoveEnd withMoves(int count) {
    return new MoveEnd(node, count, movesOnAnyDisk(node, count), load);
  }

  static double movesOnAnyDisk(NodeConditions node, int moves) {
    return 1 + (moves - 1.0) / node.disks();
  }

  /** The relative time that a byte takes if all the disk's transfers share it evenly. */
  double timePerByte() {
    return (movesOnDisk + clients / node.disks()) / speedOfADisk();
  }

  DoubleStream features() {
    return DoubleStream.of(
        speedOfADisk(),
        moves,
        movesOnDisk,
        1 + clients / node.disks(),
        1 + load.busy(),
        1 + load.streams(),
        LEAST_LATENCY_SECONDS + load.latencySeconds());
  }

  private double speedOfADisk() {
    return node.speed() / node.disks() / load.slowdown();
  }
}
