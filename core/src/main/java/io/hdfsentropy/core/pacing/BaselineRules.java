package io.hdfsentropy.core.pacing;

/** How undisturbed a baseline has to be. */
enum BaselineRules {
  /** The moves go on, one to a node. */
  CALM(1, 0, 0),

  /**
   * Nothing moves, and all that was moved is on the disks. That takes long, so it is done seldom.
   */
  STILL(0, BaselineRules.WRITE_BACK_MILLIS, 600_000);

  /** By default, Linux writes a page back 30 seconds after it changed, and looks every 5. */
  static final long WRITE_BACK_MILLIS = 35_000;

  /** How many moves a node with clients may run. */
  final int moves;

  /** How long a replica that a node has received disturbs its baseline. */
  final long afterAWriteMillis;

  final long leastMillisBetween;

  BaselineRules(int moves, long afterAWriteMillis, long leastMillisBetween) {
    this.moves = moves;
    this.afterAWriteMillis = afterAWriteMillis;
    this.leastMillisBetween = leastMillisBetween;
  }

  /** The few targets of a plan bear most of its harm, so a bound cannot be judged without them. */
  boolean tolerates(int disturbedNodes, int busyNodes) {
    return this == STILL ? disturbedNodes == 0 : 2 * disturbedNodes < busyNodes;
  }
}
