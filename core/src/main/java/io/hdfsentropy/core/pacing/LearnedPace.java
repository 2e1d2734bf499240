package io.hdfsentropy.core.pacing;

import static java.util.Comparator.comparingDouble;

import io.hdfsentropy.core.model.Move;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/** The moves that the model would give each node. */
final class LearnedPace {
  private final CostModel model;
  private final AdaptivePacer.Trust trust;
  private final Map<String, Move> lastMoves = new HashMap<>();
  private final Map<String, Integer> allowances = new HashMap<>();
  private double clientsOfImbalance;

  LearnedPace(CostModel model, AdaptivePacer.Trust trust) {
    this.model = model;
    this.trust = trust;
  }

  /** A node's next moves are taken to be like its last. */
  void started(Move move) {
    move.ends().forEach(node -> lastMoves.put(node, move));
  }

  void forgetMoves() {
    lastMoves.clear();
    allowances.clear();
  }

  void suspend() {
    allowances.clear();
  }

  boolean isInForce() {
    return !allowances.isEmpty();
  }

  Optional<Integer> allowanceOf(String node) {
    return Optional.ofNullable(allowances.get(node));
  }

  OptionalDouble cost(MoveConditions move) {
    return isInForce() && trusts(move.isWithinRack())
        ? OptionalDouble.of(model.cost(move, clientsOfImbalance))
        : OptionalDouble.empty();
  }

  /** Sets each node's allowance anew, given the clients per target that the imbalance delays. */
  void reconsider(double clientsOfImbalance, Function<Move, MoveConditions> conditionsNow) {
    this.clientsOfImbalance = clientsOfImbalance;
    allowances.clear();
    lastMoves.forEach(
        (node, move) -> {
          MoveConditions next = conditionsNow.apply(move);
          boolean isTarget = node.equals(move.target);
          if (trusts(move.isWithinRack)
              && (isTarget ? next.target() : next.proxy()).clients() > 0) {
            allowances.put(node, cheapestCount(next, isTarget));
          }
        });
  }

  /** Tries only one move more or fewer than now, so as not to predict far from what was seen. */
  private int cheapestCount(MoveConditions next, boolean isTarget) {
    int now = Math.max(1, (isTarget ? next.target() : next.proxy()).moves() - 1);
    return Collections.min(
        Arrays.asList(Math.max(1, now - 1), now, now + 1),
        comparingDouble(
            moves ->
                model.cost(
                    MoveConditions.of(
                        next.bytes(),
                        next.isWithinRack(),
                        next.proxy().withMoves(isTarget ? 1 : moves),
                        next.target().withMoves(isTarget ? moves : 1)),
                    clientsOfImbalance)));
  }

  private boolean trusts(boolean isWithinRack) {
    return trust == AdaptivePacer.Trust.ONCE_FITTED
        ? model.isFitted(isWithinRack)
        : trust == AdaptivePacer.Trust.WHILE_ACCURATE && model.isGood(isWithinRack);
  }
}
