package io.hdfsentropy.core.recovery;

import java.util.List;

/** A block that lacks a replica, as far as choosing a source and a target needs to know it. */
public interface LostReplica<N> {
  /** The nodes that can be asked to send the block. */
  List<N> sources();

  /** Whether one more loss would lose data. */
  boolean isAtRisk();

  /** Whether the source can take one more order to send it. */
  boolean canSend(N source);

  /** Whether a replica that will last is on another rack than the source. */
  boolean hasReplicaOffRackOf(N source);

  /** Whether the target has room, lacks the block, keeps every rule, and can be reached. */
  boolean accepts(N source, N target);
}
