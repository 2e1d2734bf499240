package io.hdfsentropy.simulator;

import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.MoveLedger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;

/** Observes, plans and moves until the goal is met; it stands for the balancer's BalanceRun. */
final class Balancer {
  /** The default of {@code dfs.entropy.balancer.alpha}. */
  static final double ALPHA = 0.999;

  /** Turns a run that oscillates into a failure, where it would otherwise hang. */
  private static final int MAX_PASSES = 10;

  private static final BalanceGoal GOAL =
      BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.empty(), ALPHA);

  private final Cluster cluster;
  private final Random random;
  private final Timings timings;

  Balancer(Cluster cluster, Random random, Timings timings) {
    this.cluster = cluster;
    this.random = random;
    this.timings = timings;
  }

  static BalancePlan plan(Cluster cluster) {
    return BalancePlan.of(cluster.liveNodes().stream().map(Node::reportedUsage).toList())
        .restrictedTo(node -> true, node -> true);
  }

  List<Move> run() {
    List<Move> moves = new ArrayList<>();
    for (int passes = 0; passes < MAX_PASSES; passes++) {
      cluster.awaitReports();
      BalanceGoal aim = moves.isEmpty() ? GOAL : GOAL.tightened();
      Optional<BalancePlan> unmet = timings.time(Decision.PLAN, () -> planIfUnmet(aim));
      if (!moves.addAll(unmet.map(this::carryOut).orElse(List.of()))) {
        return moves;
      }
    }
    throw new AssertionError("The balancer still moves blocks after " + MAX_PASSES + " passes");
  }

  private Optional<BalancePlan> planIfUnmet(BalanceGoal aim) {
    return Optional.of(plan(cluster)).filter(plan -> !aim.isMetBy(plan, Block.BYTES));
  }

  private List<Move> carryOut(BalancePlan plan) {
    List<Move> moves = carryOut(plan, MoveLedger.Rounding.NEAREST);
    return moves.isEmpty() ? carryOut(plan, MoveLedger.Rounding.ANY_GAIN) : moves;
  }

  private List<Move> carryOut(BalancePlan plan, MoveLedger.Rounding rounding) {
    return new MovePass(cluster, new MoveLedger(plan, rounding), random).run(timings);
  }
}
