package io.hdfsentropy.simulator;

import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.MoveLedger;
import io.hdfsentropy.core.balance.MoveQuotas;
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

  static final BalanceGoal GOAL =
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

      Optional<MoveQuotas> unmet = timings.time(Decision.PLAN, this::quotasIfUnmet);
      if (!moves.addAll(unmet.map(this::carryOut).orElse(List.of()))) {
        return moves;
      }
    }
    throw new AssertionError("The balancer still moves blocks after " + MAX_PASSES + " passes");
  }

  private Optional<MoveQuotas> quotasIfUnmet() {
    return Optional.of(plan(cluster))
        .filter(plan -> !GOAL.isMetBy(plan, Block.BYTES))
        .map(plan -> new MoveQuotas(plan, GOAL, Block.BYTES));
  }

  private List<Move> carryOut(MoveQuotas quotas) {
    for (MoveLedger.Reach reach : MoveLedger.Reach.values()) {
      List<Move> moves = new MovePass(cluster, new MoveLedger(quotas, reach), random).run(timings);
      if (!moves.isEmpty()) {
        return moves;
      }
    }
    return List.of();
  }
}
