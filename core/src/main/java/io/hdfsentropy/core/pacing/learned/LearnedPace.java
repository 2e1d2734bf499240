package io.hdfsentropy.core.pacing.learned;

import static java.util.Comparator.comparingDouble;

import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.pacing.NodeConditions;
import io.hdfsentropy.core.pacing.PaceAdvisor;
import io.hdfsentropy.core.pacing.ReadSample;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** Gives each node the moves that cost least by the learned model, once that is fitted. */
public final class LearnedPace implements PaceAdvisor {
  private final CostModel model = new CostModel();
  private final CostModelTrainer trainer = new CostModelTrainer(model);
  private final MoveDisks disks = new MoveDisks();

  /** A node's next moves are taken to be like its last. */
  private final Map<String, Move> lastMoves = new HashMap<>();

  private final Map<String, Integer> allowances = new HashMap<>();
  private double clientsOfImbalance;

  /** Takes the load of the nodes that measure it, by their IDs. */
  public void measure(Map<String, NodeLoad> loads) {
    disks.measure(loads);
  }

  @Override
  public void beginPlan() {
    lastMoves.clear();
    allowances.clear();
  }

  @Override
  public void started(Move move, Function<String, NodeConditions> nodes, long nowMillis) {
    trainer.started(move, disks.describe(move, nodes), nowMillis);
    disks.started(move);
    move.ends().forEach(node -> lastMoves.put(node, move));
  }

  @Override
  public void ended(Move move, boolean succeeded, long tookMillis) {
    trainer.ended(move, succeeded, tookMillis);
    disks.ended(move);
  }

  @Override
  public void sampled(ReadSample sample, Supplier<OptionalDouble> latencyRatio) {
    trainer.sampled(sample, latencyRatio.get());
  }

  @Override
  public void reconsider(
      DoubleSupplier clientsOfImbalance, Function<String, NodeConditions> nodes) {
    this.clientsOfImbalance = clientsOfImbalance.getAsDouble();
    allowances.clear();
    lastMoves.forEach(
        (node, move) -> {
          if (model.isFitted(move.isWithinRack) && nodes.apply(node).clients() > 0) {
            allowances.put(
                node, cheapestCount(disks.describe(move, nodes), node.equals(move.target)));
          }
        });
  }

  @Override
  public void suspend() {
    allowances.clear();
  }

  @Override
  public boolean isInForce() {
    return !allowances.isEmpty();
  }

  @Override
  public OptionalInt allowanceOf(String node) {
    Integer allowance = allowances.get(node);
    return allowance == null ? OptionalInt.empty() : OptionalInt.of(allowance);
  }

  @Override
  public OptionalDouble cost(Move move, Function<String, NodeConditions> nodes) {
    return isInForce() && model.isFitted(move.isWithinRack)
        ? OptionalDouble.of(model.cost(disks.describe(move, nodes), clientsOfImbalance))
        : OptionalDouble.empty();
  }

  @Override
  public OptionalDouble timeError() {
    return model.timeError();
  }

  @Override
  public OptionalDouble slowdownError() {
    return model.slowdownError();
  }

  /** Tries only one move more or fewer than now, so as not to predict far from what was seen. */
  private int cheapestCount(MoveConditions next, boolean isTarget) {
    int now = Math.max(1, (isTarget ? next.target : next.proxy).moves - 1);
    return Collections.min(
        Arrays.asList(Math.max(1, now - 1), now, now + 1),
        comparingDouble(
            moves ->
                model.cost(
                    isTarget ? next.withMoves(1, moves) : next.withMoves(moves, 1),
                    clientsOfImbalance)));
  }
}
