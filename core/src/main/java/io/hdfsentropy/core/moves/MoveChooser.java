package io.hdfsentropy.core.moves;

import io.hdfsentropy.core.model.Move;
import java.io.InterruptedIOException;
import java.util.Collection;
import java.util.Optional;

/** Finds the next move within one storage type. */
public interface MoveChooser {
  /** The nodes that should give replicas, the most urgent first. */
  Collection<String> sources();

  /** Books and returns a move from this source that can start now. */
  Optional<Move> next(String source) throws InterruptedIOException;

  /** Takes back the booking of a move that has failed or was not started. */
  void cancel(Move move);

  /** The node's load once the plan is carried out, over its load now. */
  double growthOf(String node);
}
