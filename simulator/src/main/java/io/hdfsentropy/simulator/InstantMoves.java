package io.hdfsentropy.simulator;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.MoveLedger;
import io.hdfsentropy.core.balance.MoveQuotas;
import io.hdfsentropy.core.balance.ReplicaRules;
import io.hdfsentropy.core.heat.HotBlocks;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.Replica;
import io.hdfsentropy.core.moves.ByteMoveChooser;
import io.hdfsentropy.core.moves.IterationResult;
import io.hdfsentropy.core.moves.MoveCluster;
import io.hdfsentropy.core.moves.MoveLimits;
import io.hdfsentropy.core.moves.MoveScheduler;
import io.hdfsentropy.core.moves.MoveStats;
import io.hdfsentropy.core.moves.NodeSlots;
import io.hdfsentropy.core.pacing.Pacer;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;

/** The cluster as the balancer's scheduler sees it. Moves take no time, and none fails. */
final class InstantMoves implements MoveCluster {
  /** The default of {@code dfs.entropy.balancer.alpha}. */
  static final double ALPHA = 0.999;

  static final BalanceGoal GOAL =
      BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.empty(), ALPHA);

  /** The defaults of {@code dfs.balancer.moverThreads} and {@code getBlocks.size}. */
  private static final MoveLimits LIMITS =
      MoveLimits.builder().maxMoves(1_000).maxListingBytes(2L << 30).build();

  /** Turns a run that oscillates into a failure, where it would otherwise hang. */
  private static final int MAX_ITERATIONS = 10;

  /** The balancer adds a 128th for checksums, which {@link Block#BYTES} has in it already. */
  private static final long DATA_BYTES = Block.BYTES - Block.BYTES / 129;

  private final Cluster cluster;
  private final Random random;
  private final Timings timings;

  InstantMoves(Cluster cluster, Random random, Timings timings) {
    this.cluster = cluster;
    this.random = random;
    this.timings = timings;
  }

  static BalancePlan plan(Cluster cluster) {
    return BalancePlan.of(
        Lists.transform(cluster.reports(), NodeStorage::usage),
        ReplicaRules.of(cluster.reports(), Block.REPLICAS));
  }

  /** Plans and moves until the goal is met, or nothing can move. */
  List<Move> balance() {
    List<Move> moves = new ArrayList<>();
    for (int i = 0; i < MAX_ITERATIONS; i++) {
      cluster.awaitReports();
      Optional<MoveQuotas> quotas = timings.time(Decision.PLAN, this::quotasIfUnbalanced);
      int before = moves.size();
      Optional<MoveLedger.Reach> reach = quotas.map(unused -> MoveLedger.Reach.BOTH_QUOTAS);
      while (reach.isPresent()) {
        reach = iterate(quotas.get(), reach.get(), moves).reachAfter(reach.get());
      }
      if (moves.size() == before) {
        return moves;
      }
    }
    throw new AssertionError("Blocks still move after " + MAX_ITERATIONS + " iterations");
  }

  @Override
  public String rackOf(String node) {
    return cluster.node(node).rack;
  }

  @Override
  public boolean mayGive(String node) {
    return true;
  }

  @Override
  public boolean mayTake(String node) {
    return true;
  }

  @Override
  public boolean mayProxy(String node) {
    return true;
  }

  @Override
  public boolean allows(Replica replica, String target) {
    return RackRule.allowsMove(
        cluster.blocks().get((int) replica.groupId()),
        cluster.node(replica.source()),
        cluster.node(target));
  }

  /** Lists a run of neighbours from a random start, as the NameNode does. */
  @Override
  public ListMultimap<String, Replica> list(NodeStorage source, long bytes, long minBlockBytes) {
    List<Block> blocks = cluster.node(source.node().id()).blocks;
    int start = random.nextInt(Math.max(1, blocks.size()));
    ListMultimap<String, Replica> byDisk = ArrayListMultimap.create();
    for (int i = 0; i < blocks.size() && i * Block.BYTES < bytes; i++) {
      Block block = blocks.get((start + i) % blocks.size());
      List<String> holders = Lists.transform(block.holders, node -> node.name);
      byDisk.put(
          source.disks().get(0).id(),
          Replica.of(
              block.number,
              block.number,
              DATA_BYTES,
              source.node().id(),
              source.storageType(),
              holders));
    }
    return byDisk;
  }

  private Optional<MoveQuotas> quotasIfUnbalanced() {
    return Optional.of(plan(cluster))
        .filter(plan -> !GOAL.isMetBy(plan, Block.BYTES))
        .map(plan -> new MoveQuotas(plan, GOAL, Block.BYTES));
  }

  private IterationResult iterate(MoveQuotas quotas, MoveLedger.Reach reach, List<Move> moves) {
    List<NodeStorage> group = cluster.reports();
    NodeSlots slots = new NodeSlots(LIMITS);
    slots.add(group, quotas.takerCount());

    Pacer everyNodeIsIdle = (node, nowMillis) -> true;
    MoveScheduler scheduler =
        new MoveScheduler(
            this,
            LIMITS,
            slots,
            new MoveStats(new MoveStats.Totals()),
            everyNodeIsIdle,
            cluster::millis);
    scheduler.add(
        new ByteMoveChooser(
            scheduler, group, quotas, reach, HotBlocks.NONE, HotBlocks.NONE.ledger(group, 0, 0)));
    for (List<Move> started = start(scheduler); !started.isEmpty(); started = start(scheduler)) {
      for (Move move : started) {
        Block block = cluster.blocks().get((int) move.replica.blockId());
        block.addTo(cluster.node(move.target));
        block.deleteFrom(cluster.node(move.replica.source()));
        scheduler.ended(move, MoveScheduler.Outcome.DONE, cluster.millis());
      }
      moves.addAll(started);
    }
    return scheduler.result(/* wasCutShort= */ false);
  }

  private List<Move> start(MoveScheduler scheduler) {
    List<Move> started = new ArrayList<>();
    long startNanos = System.nanoTime();
    try {
      scheduler.startMoves(started::add, () -> true);
    } catch (InterruptedIOException e) {
      throw new UncheckedIOException(e);
    }
    timings.add(Decision.MOVE, System.nanoTime() - startNanos, started.size());
    return started;
  }
}
