package io.hdfsentropy.core.pacing;

import io.hdfsentropy.core.model.Move;
import java.util.OptionalDouble;

/**
 * Says when a node may take part in another move. A DataNode offers no way to slow one move down,
 * so a bandwidth is a matter of how many run at once, and of the pauses between them. Not
 * thread-safe.
 */
public interface Pacer {
  boolean admits(String node, long nowMillis);

  default void started(Move move, long nowMillis) {}

  default void ended(Move move, boolean succeeded, long nowMillis) {}

  /** How much a byte moved delays the node's clients; only ratios count, and 0 is no delay. */
  default double harmPerByte(String node, long nowMillis) {
    return 0;
  }

  /** The move's time times the clients' slowdown; empty unless a learned model is in force. */
  default OptionalDouble cost(Move move) {
    return OptionalDouble.empty();
  }
}
