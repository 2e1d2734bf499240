package io.hdfsentropy.core.placement;

import java.util.concurrent.atomic.AtomicLong;

/**
 * One node's share of the new blocks, and how many it has got. A turn is the time in which the
 * average node gets one block.
 */
final class NodeShare<N> {
  /** A lead of fewer blocks than this is the ordinary scatter of the random draws. */
  private static final double FAR_AHEAD_BLOCKS = 3;

  final Candidate<N> candidate;
  final double blocksPerTurn;

  private final double leadTurns;
  private final long roomBlocks;
  private final AtomicLong blocksGiven = new AtomicLong();

  NodeShare(Candidate<N> candidate, double blocksPerTurn, double leadTurns, long roomBlocks) {
    this.candidate = candidate;
    this.blocksPerTurn = blocksPerTurn;
    this.leadTurns = leadTurns;
    this.roomBlocks = roomBlocks;
  }

  /** Counts a block, and returns whether it is the one that filled the node. */
  boolean give() {
    return blocksGiven.incrementAndGet() == roomBlocks;
  }

  long blocksGiven() {
    return blocksGiven.get();
  }

  boolean hasRoom() {
    return blocksGiven() < roomBlocks;
  }

  double turnsUsed() {
    return leadTurns + blocksGiven() / blocksPerTurn;
  }

  double nextTurn() {
    return leadTurns + (blocksGiven() + 0.5) / blocksPerTurn;
  }

  boolean isFarAheadOf(double turn) {
    return (turnsUsed() - turn) * blocksPerTurn > FAR_AHEAD_BLOCKS;
  }
}
