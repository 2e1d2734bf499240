package io.hdfsentropy.core.moves;

import static io.hdfsentropy.core.model.TestNodes.disk;
import static io.hdfsentropy.core.model.TestNodes.planOf;
import static io.hdfsentropy.core.model.TestNodes.storage;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.core.balance.MoveLedger;
import io.hdfsentropy.core.balance.MoveQuotas;
import io.hdfsentropy.core.heat.HotBlocks;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.Replica;
import io.hdfsentropy.core.pacing.Pacer;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scheduler with the real choosers, on nodes that share a rack. */
class MoveSchedulerTest extends OneRack {
  /** With its checksums, a block of 128 bytes takes 129. */
  private static final long STORED = 129;

  private final List<NodeStorage> group = new ArrayList<>();
  private final ListMultimap<String, Replica> replicasByDisk = ArrayListMultimap.create();
  private final MoveStats stats = new MoveStats(new MoveStats.Totals());
  private final MoveLimits.Builder limits =
      MoveLimits.builder().restAfterRefusal(Duration.ofSeconds(3));
  private List<String> otherHolders = List.of();
  private Predicate<String> isAllowedTarget = node -> true;
  private Map<String, Double> harms = Map.of();
  private long nowMillis;
  private MoveScheduler scheduler;

  @Test
  void evensTheNodesOutAndTakesFromTheFullestDiskFirst() throws IOException {
    add("full", 10, 30);
    add("empty", 0);

    List<Move> moves = runToTheEnd();

    assertThat(moves)
        .hasSize(20)
        .allMatch(move -> replicasByDisk.get("full1").contains(move.replica));
    assertThat(scheduler.result(false).reachAfter(MoveLedger.Reach.BOTH_QUOTAS)).isEmpty();
  }

  @Test
  void nodeRunsOnlyAsManyMovesAsItHasSlots() throws IOException {
    add("full", 40);
    add("empty", 0);
    List<Move> first = start();

    assertThat(first).hasSize(6);
    assertThat(start()).isEmpty();
    scheduler.ended(first.get(0), MoveScheduler.Outcome.DONE, nowMillis);
    assertThat(start()).hasSize(1);
  }

  @Test
  void nodeThatRefusesRestsAndThenGetsFewerMoves() throws IOException {
    add("full", 40);
    add("empty", 0);
    List<Move> first = start();

    scheduler.ended(first.get(0), MoveScheduler.Outcome.REFUSED_BY_TARGET, nowMillis);
    first
        .subList(1, 6)
        .forEach(move -> scheduler.ended(move, MoveScheduler.Outcome.DONE, nowMillis));

    assertThat(start()).isEmpty();
    assertThat(scheduler.isWaiting()).isTrue();
    nowMillis += 3000;
    assertThat(start()).hasSize(5);
  }

  @Test
  void leastBusyHolderSendsUnlessReplicasMayBePinned() throws IOException {
    otherHolders = List.of("holder");
    add("full", 40);
    add("holder", 20);
    add("empty", 0);

    assertThat(start()).extracting(move -> move.proxy).filteredOn("holder"::equals).hasSize(3);
    scheduler = null;
    limits.replicasMayBePinned(true);
    assertThat(start()).extracting(move -> move.proxy).containsOnly("full");
  }

  @Test
  void replicasThatAQuietHolderCanSendGoFirstAndTheRestStillMove() throws IOException {
    harms = Map.of("full", 10.0, "holder", 1.0, "empty", 1.0);
    add("full", 40);
    add("holder", 20);
    add("empty", 0);
    List<Replica> listed = replicasByDisk.get("full0");
    for (int i = 3; i < listed.size(); i += 4) {
      listed.set(i, Replica.of(i, 0, 128, "full", Disk.DEFAULT_TYPE, List.of("full", "holder")));
    }

    List<String> senders = Lists.transform(runToTheEnd(), move -> move.proxy);

    assertThat(senders).hasSize(20);
    assertThat(senders.subList(0, 10)).containsOnly("holder");
  }

  @Test
  void pairThatKeepsFailingIsGivenUp() throws IOException {
    add("full", 40);
    add("empty", 0);

    start().forEach(move -> scheduler.ended(move, MoveScheduler.Outcome.FAILED, nowMillis));

    assertThat(start()).isEmpty();
    assertThat(stats.skips()).contains(SkipReason.FAILED, SkipReason.NODES_FAILING);
    assertThat(scheduler.result(false).reachAfter(MoveLedger.Reach.ONE_QUOTA))
        .as("trouble is waited out, and no wider reach tried")
        .isEmpty();
  }

  @Test
  void placementPolicyHasTheLastWord() throws IOException {
    isAllowedTarget = node -> false;
    add("full", 40);
    add("empty", 0);

    assertThat(start()).isEmpty();
    assertThat(stats.skips().count(SkipReason.PLACEMENT)).isEqualTo(40);
    assertThat(scheduler.result(false).reachAfter(MoveLedger.Reach.BOTH_QUOTAS))
        .hasValue(MoveLedger.Reach.ONE_QUOTA);
  }

  @Test
  void limitsBoundTheSourcesAndTheBytes() throws IOException {
    limits.maxSources(1).maxBytesPerNode(3 * STORED);
    add("fullest", 50);
    add("full", 40);
    add("empty", 0);

    assertThat(runToTheEnd())
        .extracting(move -> move.replica.source())
        .containsExactly("fullest", "fullest", "fullest");
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 6", "36, 1, 36", "36, 100, 10", "36, 1000, 6"})
  void medianNodeGetsAMoveForEachDiskWhileThereAreThreadsForAll(int disks, int takers, int slots) {
    assertThat(NodeSlots.medianSlots(disks, takers, 1000)).isEqualTo(slots);
  }

  private void add(String name, int... blocksByDisk) {
    List<String> holders =
        Stream.concat(Stream.of(name), otherHolders.stream()).distinct().toList();
    Disk[] disks = new Disk[blocksByDisk.length];
    for (int i = 0; i < disks.length; i++) {
      disks[i] = disk(name + i, blocksByDisk[i] * STORED, 100 * STORED);
      for (int block = 0; block < blocksByDisk[i]; block++) {
        replicasByDisk.put(
            name + i, Replica.of(replicasByDisk.size(), 0, 128, name, Disk.DEFAULT_TYPE, holders));
      }
    }
    group.add(storage(name, "rack", 1, disks));
  }

  private List<Move> runToTheEnd() throws IOException {
    List<Move> all = new ArrayList<>();
    for (List<Move> moves = start(); all.addAll(moves); moves = start()) {
      moves.forEach(move -> scheduler.ended(move, MoveScheduler.Outcome.DONE, nowMillis));
    }
    return all;
  }

  private List<Move> start() throws IOException {
    if (scheduler == null) {
      BalanceGoal goal = BalanceGoal.of(OptionalDouble.empty(), OptionalDouble.of(1), 1);
      MoveQuotas quotas =
          new MoveQuotas(planOf(Lists.transform(group, NodeStorage::usage)), goal, STORED);
      NodeSlots slots = new NodeSlots(limits.build());
      slots.add(group, quotas.takerCount());
      Pacer pacer =
          new Pacer() {
            @Override
            public boolean admits(String node, long now) {
              return true;
            }

            @Override
            public double harmPerByte(String node, long now) {
              return harms.getOrDefault(node, 0.0);
            }
          };
      scheduler = new MoveScheduler(this, limits.build(), slots, stats, pacer, () -> nowMillis);
      scheduler.add(
          new ByteMoveChooser(
              scheduler,
              group,
              quotas,
              MoveLedger.Reach.BOTH_QUOTAS,
              HotBlocks.NONE,
              HotBlocks.NONE.ledger(group, 0, 0)));
    }
    List<Move> started = new ArrayList<>();
    scheduler.startMoves(started::add, () -> true);
    return started;
  }

  @Override
  public boolean allows(Replica replica, String target) {
    return isAllowedTarget.test(target) && !replica.holders().contains(target);
  }

  @Override
  public ListMultimap<String, Replica> list(NodeStorage source, long bytes, long minBlockBytes) {
    return Multimaps.filterKeys(
        replicasByDisk, id -> source.disks().stream().anyMatch(disk -> disk.id().equals(id)));
  }
}
