package io.hdfsentropy.balancer.execute;

import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.core.moves.IterationResult;
import java.io.IOException;
import java.util.Optional;

/**
 * What a {@link Turn} works towards: empty disks, even bytes or even request load. It keeps the
 * current plan for that.
 */
interface Objective {
  /** Tells the operator how things stand. */
  void begin() throws IOException, InterruptedException;

  /** Whether the plan asks for no more moves. */
  boolean isDone();

  void replan(ClusterSnapshot snapshot) throws IOException, InterruptedException;

  IterationResult move() throws IOException, InterruptedException;

  /** Updates the plan after an iteration that moved blocks. Returns a reason to stop, if any. */
  Optional<StopReason> settle(IterationResult result) throws IOException, InterruptedException;

  /** Judges what the run has reached, and tells the operator. */
  StopReason end(StopReason stopped) throws IOException, InterruptedException;

  /** False if balancing follows, so that the turn must not print stock's last sentence. */
  default boolean endsTheRun() {
    return true;
  }
}
