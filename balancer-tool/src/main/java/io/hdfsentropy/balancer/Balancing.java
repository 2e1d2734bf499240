package io.hdfsentropy.balancer;

import java.io.IOException;
import java.util.Optional;

/** What a {@link BalanceRun} evens out, bytes or request load, with the current plan for that. */
interface Balancing {
  /** Tells the operator how things stand. */
  void begin() throws IOException, InterruptedException;

  /** Whether the plan asks for no more moves. */
  boolean isDone();

  void replan(ClusterSnapshot snapshot) throws IOException;

  PassResult move() throws IOException, InterruptedException;

  /** Brings the plan up to date after a pass that moved blocks. Empty if the run may go on. */
  Optional<Ending> settle(PassResult pass) throws IOException, InterruptedException;

  /** Judges what the run has reached, and tells the operator. */
  Ending end(Ending whyItStopped);
}
