package io.hdfsentropy.simulator;

import static java.util.Comparator.comparingInt;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.hdfsentropy.core.balance.Room;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.recovery.CopyDecision;
import io.hdfsentropy.core.recovery.CopyOutcome;
import io.hdfsentropy.core.recovery.CopyPlanner;
import io.hdfsentropy.core.recovery.HandOver;
import io.hdfsentropy.core.recovery.QueuedBlock;
import io.hdfsentropy.core.recovery.RecoveryScheduler;
import io.hdfsentropy.core.recovery.Ring;
import io.hdfsentropy.core.recovery.RingMode;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.core.recovery.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;

/** Hadoop's queue of blocks that lack a replica, as recovery's scheduler sees it once a second. */
final class RecoveryRounds {
  /** Turns blocks that wait for ever into a failure, where the run would otherwise hang. */
  private static final int MAX_ROUNDS = 300;

  /** Few enough that many blocks tie, as those of one file do. */
  private static final int DEGREES_OF_HEAT = 100;

  private final Cluster cluster;
  private final Random random;
  private final Timings timings;
  private final CopiesInFlight copies = new CopiesInFlight();
  private final RecoveryScheduler<Block> scheduler;
  private Ring<Node> wholeRing = Ring.empty();

  RecoveryRounds(Cluster cluster, Random random, Timings timings) {
    this.cluster = cluster;
    this.random = random;
    this.timings = timings;
    this.scheduler =
        new RecoveryScheduler<>(
            new HandOver<>(RecoveryScheduler.MAX_BLOCKS),
            outcome ->
                assertThat(outcome.fate)
                    .as("%s", outcome)
                    .isNotEqualTo(CopyOutcome.Fate.HANDED_OVER),
            random);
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
      offer(queue);
      try {
        scheduler.orderCopies(new Round());
      } catch (InterruptedException e) {
        throw new AssertionError("Nothing here waits", e);
      }
      copies.advance(cluster);
    }
    throw new AssertionError(queue.size() + " blocks still wait after " + MAX_ROUNDS + " rounds");
  }

  /** A block's level says how near it is to being lost. */
  void offer(List<Block> queue) {
    scheduler.offer(
        queue.stream()
            .map(
                block ->
                    QueuedBlock.of(
                        block,
                        copies.futureHolders(block).size() - 1,
                        block.number % DEGREES_OF_HEAT))
            .toList());
  }

  private final class Round implements RecoveryScheduler.Dispatcher<Block> {
    private final Map<Node, Workload> workloads = Maps.toMap(cluster.liveNodes(), this::workloadOf);
    private final Map<String, Long> room =
        Room.of(Lists.transform(cluster.reports(), NodeStorage::usage)).bytesForCopies();
    private final CopyPlanner<Node> planner =
        new CopyPlanner<>(
            timings.time(Decision.ROUND, () -> wholeRing.retain(workloads::containsKey)),
            RingMode.SKIP_BUSY,
            node -> node.rack,
            node -> requireNonNull(workloads.get(node)));

    @Override
    public int nodeCount() {
      return workloads.size();
    }

    @Override
    public boolean mayGoOn() {
      return true;
    }

    /** There is no lock to spare here. */
    @Override
    public boolean hasOnlyBusyHolders(QueuedBlock<Block> entry) {
      return false;
    }

    @Override
    public void dispatch(
        List<QueuedBlock<Block>> batch, BiConsumer<QueuedBlock<Block>, CopyOutcome> report) {
      batch.forEach(entry -> report.accept(entry, order(entry.block())));
    }

    private CopyOutcome order(Block block) {
      LostBlock lost = new LostBlock(block, copies, room);
      if (lost.futureHolders().size() >= Block.REPLICAS) {
        return CopyOutcome.NO_LONGER_NEEDED;
      }
      CopyDecision<Node> decision = timings.time(Decision.COPY, () -> planner.decide(lost));
      planner.book(decision, Block.BYTES);
      if (decision.outcome() == CopyOutcome.COPY_ORDERED) {
        copies.order(block, decision.source(), decision.target());
      }
      return decision.outcome();
    }

    /** Clients keep a node anywhere from idle to saturated, so that copies meet busy nodes. */
    private Workload workloadOf(Node node) {
      TaskLimits limits =
          TaskLimits.of(
              node.reported().rate(), Block.BYTES, Duration.ofSeconds(Cluster.HEARTBEAT_SECONDS));
      return copies.workloadOf(node, limits, random.nextInt(limits.maxTasks() + 1));
    }
  }
}
