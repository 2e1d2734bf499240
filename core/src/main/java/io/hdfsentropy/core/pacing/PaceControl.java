package io.hdfsentropy.core.pacing;

import java.util.OptionalInt;

/** A rule for how many moves the nodes with clients may run, which follows the clients' latency. */
interface PaceControl {
  PaceStatus.Rule rule();

  /** How many moves a median node may run. */
  double level();

  BaselineRules baselineRules();

  void restart(long nowMillis);

  default void baselineEnded() {}

  /** Whether a node that has clients may run one more move, given what an advisor would allow. */
  boolean admits(NodeActivity node, OptionalInt advised, long nowMillis);

  /** Called just before the node counts as involved. */
  default void involve(NodeActivity node, long nowMillis) {}

  /** Called when a move starts to use this part of a disk, and with the negative when it ends. */
  default void movesChanged(NodeActivity node, double change, long nowMillis) {}

  /** Called when a node has received a replica, which its disk may not have written yet. */
  default void received(NodeActivity node, long bytes, long tookMillis, long nowMillis) {}

  default void polled(long nowMillis) {}

  /** Takes a window's latency, and whether the pace held a move back in it. */
  void adjust(ClientImpact.Window window, boolean hasRefused);
}
