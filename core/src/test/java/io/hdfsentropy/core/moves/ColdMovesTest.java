package io.hdfsentropy.core.moves;

import static io.hdfsentropy.core.model.TestNodes.disk;
import static io.hdfsentropy.core.model.TestNodes.planOf;
import static io.hdfsentropy.core.model.TestNodes.storage;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.MoveLedger;
import io.hdfsentropy.core.balance.MoveQuotas;
import io.hdfsentropy.core.heat.HotBlocks;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.Replica;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Which replicas leave a node. Their IDs are their generation stamps too. */
class ColdMovesTest extends OneRack {
  /** With its checksums, a block of 128 bytes takes 129. */
  private static final long STORED = 129;

  private static final int HELD = 2_000;

  /** Hadoop lists 2 GiB of blocks of 128 MiB at a time. */
  private static final int LISTED = 16;

  private final Random random = new Random(3);
  private final MoveStats stats = new MoveStats(new MoveStats.Totals());
  private final HotBlocks hot = new HotBlocks(0);
  private final List<Replica> held =
      LongStream.range(0, HELD)
          .mapToObj(id -> Replica.of(id, id, 128, "source", Disk.DEFAULT_TYPE, List.of("source")))
          .collect(Collectors.toCollection(ArrayList::new));
  private Predicate<Replica> mayMove = replica -> true;

  @Test
  void olderReplicasLeaveAlthoughEachListingIsAShortRun() throws IOException {
    List<Replica> moved = balance(2, 100_000);

    assertThat(moved).hasSizeGreaterThan(600);
    assertThat(moved).filteredOn(replica -> replica.blockId() >= HELD * 0.9).hasSizeLessThan(20);
  }

  @Test
  void hotReplicasStayHoweverOldTheyAre() throws IOException {
    IntStream.range(0, HELD / 4).forEach(i -> hot.add(held.get(2 * i), 1e-9));

    assertThat(balance(10, 100_000))
        .isNotEmpty()
        .noneMatch(replica -> hot.heatOf(replica).isPresent());
  }

  @Test
  void newReplicasLeaveIfTheOldOnesMayNot() throws IOException {
    mayMove = replica -> replica.blockId() % 200 >= 100 && replica.blockId() >= HELD * 0.6;

    assertThat(balance(10, 100_000)).hasSizeGreaterThan(100);
  }

  @Test
  void keptReplicasDoNotMoveForTheSakeOfRates() throws IOException {
    held.replaceAll(Replica::kept);

    assertThat(balance(1, 100_000)).isEmpty();
    assertThat(stats.skips().elementSet()).containsExactly(SkipReason.KEPT);
  }

  @Test
  void keptReplicasMoveLastAndOnlyAsFarAsStockWouldMoveThem() throws IOException {
    held.replaceAll(replica -> replica.blockId() % 10 == 0 ? replica : replica.kept());

    List<Replica> moved = balance(1, 4_000);

    // The nodes are then at 35% and 15%, and so within ten points of their mean.
    assertThat(moved.size()).isBetween(600, 620);
    assertThat(moved.subList(0, 20)).noneMatch(Replica::isKept);
  }

  @Test
  void drainedNodeGivesUpKeptReplicasToo() throws IOException {
    held.replaceAll(Replica::kept);

    assertThat(balance(0, 100_000)).hasSize(HELD);
  }

  /** The empty target has a rate of 1. */
  private List<Replica> balance(double rateOfSource, long capacityBlocks) throws IOException {
    List<NodeStorage> group =
        List.of(
            storage(
                "source",
                "rack",
                rateOfSource,
                disk("disk", HELD * STORED, capacityBlocks * STORED)),
            storage("target", "rack", 1, disk("other", 0, capacityBlocks * STORED)));
    BalanceGoal goal = BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.empty(), 0.99999);
    MoveQuotas quotas =
        new MoveQuotas(planOf(Lists.transform(group, NodeStorage::usage)), goal, STORED);
    MoveLimits limits = MoveLimits.builder().maxListingBytes(LISTED * 128).build();
    NodeSlots slots = new NodeSlots(limits);
    slots.add(group, 1);
    MoveScheduler scheduler =
        new MoveScheduler(this, limits, slots, stats, (node, now) -> true, () -> 0);
    scheduler.add(
        new ByteMoveChooser(
            scheduler,
            group,
            quotas,
            MoveLedger.Reach.BOTH_QUOTAS,
            hot,
            hot.ledger(group, 0, 1e9)));
    List<Replica> moved = new ArrayList<>();
    List<Move> started = new ArrayList<>();
    do {
      started.clear();
      scheduler.startMoves(started::add, () -> true);
      for (Move move : started) {
        scheduler.ended(move, MoveScheduler.Outcome.DONE, 0);
        held.remove(move.replica);
        moved.add(move.replica);
      }
    } while (!started.isEmpty());
    return moved;
  }

  @Override
  public boolean allows(Replica replica, String target) {
    return mayMove.test(replica);
  }

  @Override
  public ListMultimap<String, Replica> list(NodeStorage source, long bytes, long minBlockBytes) {
    ListMultimap<String, Replica> run = ArrayListMultimap.create();
    int start = random.nextInt(HELD);
    for (int i = 0; i < held.size() && i * 128L < bytes; i++) {
      run.put("disk", held.get((start + i) % held.size()));
    }
    return run;
  }
}
