package io.hdfsentropy.core.moves;

import static io.hdfsentropy.core.model.TestNodes.disk;
import static io.hdfsentropy.core.model.TestNodes.storage;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.Replica;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class DrainMoveChooserTest extends OneRack {
  private final List<NodeStorage> group = new ArrayList<>();
  private final List<LeavingReplica> replicas = new ArrayList<>();
  private final MoveStats stats = new MoveStats(new MoveStats.Totals());
  private final MoveLimits.Builder limits = MoveLimits.builder();
  private MoveScheduler scheduler;

  @Test
  void soleReplicasGoFirstTwoAtATimeAndTheOthersComeFromHealthyHolders() throws IOException {
    addNodes("sick", "a", "b", "c", "d");
    addReplicas(10, "a", "b");
    addReplicas(3);
    limits.replicasMayBePinned(true).minBlockBytes(1 << 20);

    List<Move> first = start();

    assertThat(first.subList(0, 2))
        .allMatch(move -> move.replica.holders().size() == 1 && move.proxy.equals("sick"));
    assertThat(first.subList(2, first.size()))
        .isNotEmpty()
        .noneMatch(move -> move.proxy.equals("sick"));
    assertThat(first.size() + finish(first).size()).isEqualTo(13);
  }

  @Test
  void failedCopyIsTriedFromEachOtherHolderAndLastFromTheSickDisk() throws IOException {
    addNodes("sick", "a", "b", "c", "d");
    addReplicas(1, "a", "b");

    List<String> senders = new ArrayList<>();
    for (List<Move> moves = start(); !moves.isEmpty(); moves = start()) {
      senders.add(moves.get(0).proxy);
      scheduler.ended(moves.get(0), MoveScheduler.Outcome.FAILED, 0);
    }

    assertThat(senders).containsExactly("a", "b", "sick", "sick");
  }

  @Test
  void unreadableSoleReplicasDoNotKeepTheReadableOnesOnTheDisk() throws IOException {
    addNodes("sick", "a", "b", "c", "d", "e");
    addReplicas(30);

    for (List<Move> moves = start(); !moves.isEmpty(); moves = start()) {
      moves.forEach(
          move ->
              scheduler.ended(
                  move,
                  move.replica.blockId() < 20
                      ? MoveScheduler.Outcome.FAILED
                      : MoveScheduler.Outcome.DONE,
                  0));
    }

    assertThat(stats.blocks()).isEqualTo(10);
    assertThat(stats.skips().count(SkipReason.FAILED)).isEqualTo(20);
  }

  @Test
  void leastLoadedNodeWithRoomTakesEachReplica() throws IOException {
    addNodes("sick", "a");
    group.add(storage("empty", "rack", 1, disk("1", 0, 3 * 129)));
    group.add(storage("closed", "rack", 1, disk("1", 0, 10_000)).with(NodeState.REMOVED));
    addReplicas(5);

    assertThat(finish(List.of()))
        .extracting(move -> move.target)
        .containsExactly("empty", "empty", "empty", "a", "a");
  }

  @Test
  void replicaThatNoNodeCanTakeStaysAndIsCounted() throws IOException {
    addNodes("sick", "a", "corrupt");
    replicas.add(
        LeavingReplica.of(
            Replica.of(1, 0, 128, "sick", Disk.DEFAULT_TYPE, List.of("sick", "a")),
            1,
            List.of("corrupt")));

    assertThat(start()).isEmpty();
    assertThat(stats.skips()).containsExactly(SkipReason.NOWHERE_TO_GO);
  }

  @Test
  void copiesOnOtherSickDisksAreNoSpares() {
    Replica replica =
        Replica.of(1, 0, 128, "sick", Disk.DEFAULT_TYPE, List.of("sick", "a", "b", "c", "d"));

    assertThat(LeavingReplica.spareCopiesOf(replica.withPoorSenders(List.of("a")), 1)).isEqualTo(3);
    assertThat(LeavingReplica.spareCopiesOf(replica, 3)).as("under RS-3-2").isEqualTo(2);
    assertThat(LeavingReplica.spareCopiesOf(replica.withPoorSenders(List.of("a", "b")), 3))
        .isZero();
  }

  private void addNodes(String... names) {
    Arrays.stream(names)
        .forEach(name -> group.add(storage(name, "rack", 1, disk("1", 1_000, 10_000))));
  }

  private void addReplicas(int count, String... otherHolders) {
    for (int i = 0; i < count; i++) {
      Replica replica =
          Replica.of(
                  replicas.size(),
                  0,
                  128,
                  "sick",
                  Disk.DEFAULT_TYPE,
                  Lists.asList("sick", otherHolders))
              .withPoorSenders(List.of("sick"));
      replicas.add(LeavingReplica.of(replica, LeavingReplica.spareCopiesOf(replica, 1), List.of()));
    }
  }

  /** Ends these moves and all that follow, and returns the latter. */
  private List<Move> finish(List<Move> running) throws IOException {
    List<Move> later = new ArrayList<>();
    List<Move> moves = running;
    do {
      moves.forEach(move -> scheduler.ended(move, MoveScheduler.Outcome.DONE, 0));
      moves = start();
    } while (later.addAll(moves));
    return later;
  }

  private List<Move> start() throws IOException {
    if (scheduler == null) {
      NodeSlots slots = new NodeSlots(limits.build());
      slots.add(group, 1);
      scheduler =
          new MoveScheduler(this, limits.build(), slots, stats, (node, now) -> true, () -> 0);
      scheduler.add(new DrainMoveChooser(scheduler, group, replicas));
    }
    List<Move> started = new ArrayList<>();
    scheduler.startMoves(started::add, () -> true);
    return started;
  }

  @Override
  public boolean allows(Replica replica, String target) {
    return !replica.holders().contains(target);
  }

  @Override
  public ListMultimap<String, Replica> list(NodeStorage source, long bytes, long minBlockBytes) {
    throw new AssertionError("The replicas are given");
  }
}
