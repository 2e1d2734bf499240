package io.hdfsentropy.core.pacing;

/** How undisturbed a baseline has to be. */
enum BaselineRules {
  /** The moves go on, one to a node. */
  CALM(1, 0, 0, 0.5),

  /**
   * Nothing moves, and all that was moved is on the disks. That takes long, so it is done seldom.
   * The few targets of a plan bear most of its harm, so it waits for every node.
   */
  STILL(0, WriteBacks.LONGEST_DELAY_MILLIS, 600_000, 0);

  /** How many moves a node with clients may run. */
  final int moves;

  /** How long a replica that a node has received disturbs its baseline. */
  final long afterAWriteMillis;

  final long leastMillisBetween;

  private final double disturbedPart;

  BaselineRules(int moves, long afterAWriteMillis, long leastMillisBetween, double disturbedPart) {
    this.moves = moves;
    this.afterAWriteMillis = afterAWriteMillis;
    this.leastMillisBetween = leastMillisBetween;
    this.disturbedPart = disturbedPart;
  }

  boolean tolerates(int disturbedNodes, int busyNodes) {
    return disturbedNodes == 0 || disturbedNodes < disturbedPart * busyNodes;
  }

  /**
   * Such a baseline is worth keeping for the next plan, and worth not disturbing at the start. All
   * reads since then are set against it, and not only those within one window.
   */
  boolean stopsTheMoves() {
    return moves == 0;
  }
}
