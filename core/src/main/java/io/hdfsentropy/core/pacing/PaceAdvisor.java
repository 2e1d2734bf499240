package io.hdfsentropy.core.pacing;

import io.hdfsentropy.core.model.Move;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Something that may know better than AIMD how many moves a node should run. Its inputs are worked
 * out only if it asks for them.
 */
public interface PaceAdvisor {
  PaceAdvisor NONE = new PaceAdvisor() {};

  default void beginPlan() {}

  /** The nodes' conditions are those just before the move. */
  default void started(Move move, Function<String, NodeConditions> nodes, long nowMillis) {}

  default void ended(Move move, boolean succeeded, long tookMillis) {}

  /** Takes a node's reads, and their time over the baseline's if enough reads tell that. */
  default void sampled(ReadSample sample, Supplier<OptionalDouble> latencyRatio) {}

  /** Called after each poll, with the clients per target that the imbalance keeps waiting. */
  default void reconsider(
      DoubleSupplier clientsOfImbalance, Function<String, NodeConditions> nodes) {}

  /** Called instead of {@link #reconsider} while a baseline is measured. */
  default void suspend() {}

  default boolean isInForce() {
    return false;
  }

  default OptionalInt allowanceOf(String node) {
    return OptionalInt.empty();
  }

  /** See {@link Pacer#cost}. */
  default OptionalDouble cost(Move move, Function<String, NodeConditions> nodes) {
    return OptionalDouble.empty();
  }

  /** The mean relative error on unseen moves. */
  default OptionalDouble timeError() {
    return OptionalDouble.empty();
  }

  default OptionalDouble slowdownError() {
    return OptionalDouble.empty();
  }
}
