package io.hdfsentropy.simulator;

import static java.util.Comparator.comparingInt;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.hdfsentropy.core.recovery.CopyDecision;
import io.hdfsentropy.core.recovery.CopyPlanner;
import io.hdfsentropy.core.recovery.RecoveryBacklog;
import io.hdfsentropy.core.recovery.Ring;
import io.hdfsentropy.core.recovery.RingMode;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.core.recovery.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;

/** Rebuilds lost replicas in rounds of a second; it stands for the monitor's RecoveryScheduler. */
final class Recovery {
  /** The monitor's bound. */
  private static final int BACKLOG_BLOCKS = 100_000;

  /** Turns blocks that wait for ever into a failure, where the run would otherwise hang. */
  private static final int MAX_ROUNDS = 300;

  /** Few enough that many blocks tie, as those of one file do. */
  private static final int DEGREES_OF_HEAT = 100;

  private final Cluster cluster;
  private final Random random;
  private final Timings timings;
  private final CopiesInFlight copies = new CopiesInFlight();
  private final RecoveryBacklog<Block> backlog = new RecoveryBacklog<>(BACKLOG_BLOCKS);
  private Ring<Node> wholeRing = Ring.empty();

  Recovery(Cluster cluster, Random random, Timings timings) {
    this.cluster = cluster;
    this.random = random;
    this.timings = timings;
  }

  void admitNewcomers() {
    wholeRing =
        timings.time(
            Decision.RING,
            () ->
                wholeRing.update(
                    cluster.nodes(), node -> node.rack, comparingInt(node -> node.number)));
  }

  void run() {
    List<Block> queue = new ArrayList<>(cluster.blocks());
    for (int rounds = 0; rounds < MAX_ROUNDS; rounds++) {
      queue.removeIf(
          block ->
              block.holders.size() >= Block.REPLICAS
                  || copies.futureHolders(block).size() >= Block.REPLICAS);
      if (queue.isEmpty() && copies.isEmpty()) {
        return;
      }
      survey(queue);
      orderCopies();
      copies.advance(cluster);
    }
    throw new AssertionError(queue.size() + " blocks still wait after " + MAX_ROUNDS + " rounds");
  }

  /** Ranks the blocks by how near they are to being lost, and then by heat. */
  void survey(List<Block> queue) {
    backlog.beginWave();
    for (Block block : queue) {
      backlog.offer(block, copies.futureHolders(block).size() - 1, block.number % DEGREES_OF_HEAT);
    }
  }

  private void orderCopies() {
    Map<Node, Workload> workloads = Maps.toMap(cluster.liveNodes(), this::workloadOf);
    Function<Node, Workload> workloadOf = node -> requireNonNull(workloads.get(node));
    Ring<Node> ring = timings.time(Decision.ROUND, () -> wholeRing.retain(workloads::containsKey));
    CopyPlanner<Node> planner =
        new CopyPlanner<>(ring, RingMode.SKIP_BUSY, node -> node.rack, workloadOf);
    for (Iterator<RecoveryBacklog.Entry<Block>> turns = backlog.turns(); turns.hasNext(); ) {
      RecoveryBacklog.Entry<Block> turn = turns.next();
      LostBlock lost = new LostBlock(turn.block(), copies);
      CopyDecision<Node> decision = timings.time(Decision.COPY, () -> planner.decide(lost));
      switch (decision.outcome()) {
        case COPY -> {
          copies.order(turn.block(), decision.source(), decision.target());
          workloadOf.apply(decision.source()).addCopy(Block.BYTES);
          workloadOf.apply(decision.target()).addCopy(Block.BYTES);
          backlog.serve(turn);
        }
        case TARGETS_BUSY -> workloadOf.apply(decision.source()).reserve();
        case SOURCE_BUSY -> {}
        case NO_SOURCE, NO_TARGET ->
            throw new AssertionError(decision.outcome() + " for " + turn.block());
      }
    }
  }

  /** Clients keep a node anywhere from idle to saturated, so that copies meet busy nodes. */
  private Workload workloadOf(Node node) {
    TaskLimits limits =
        TaskLimits.of(
            node.hardware.disks(), Block.BYTES, Duration.ofSeconds(Cluster.HEARTBEAT_SECONDS));
    return copies.workloadOf(node, limits, random.nextInt(limits.maxTasks() + 1));
  }
}
