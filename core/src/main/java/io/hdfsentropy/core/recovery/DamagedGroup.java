package io.hdfsentropy.core.recovery;

import java.util.List;

/** A striped group whose internal blocks are to be decoded, as far as choosing nodes needs it. */
public interface DamagedGroup<N> {
  /** How many different internal blocks a decode reads (k). */
  int sourcesNeeded();

  /** The holders of each internal block that may be read. No node is listed twice. */
  List<List<N>> sources();

  /** Whether one more loss would lose data. */
  boolean isAtRisk();

  /** Whether the node should be read from, or should decode, only if no other can. */
  boolean isLastResort(N node);

  /** Whether the node can take one more order to decode. */
  boolean canDecode(N node);

  /** Whether more internal blocks are to be decoded than there are targets yet. */
  boolean lacksTarget();

  /** Whether the node has room, holds nothing of the group, and keeps every rule. */
  boolean accepts(N target);

  /** Counts the node as a holder from now on. Returns false if it is no longer accepted. */
  boolean addTarget(N target);
}
