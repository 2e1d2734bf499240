package io.hdfsentropy.balancer.execute;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import io.hdfsentropy.balancer.namenode.DiskContents;
import io.hdfsentropy.balancer.namenode.Nameservice;
import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.core.health.DisksToEmpty;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.moves.DrainMoveChooser;
import io.hdfsentropy.core.moves.IterationResult;
import io.hdfsentropy.core.moves.LeavingReplica;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Takes one nameservice's replicas off the disks that are to be emptied. */
final class DrainObjective implements Objective {
  /** These bound the memory of an iteration, and the listings before it. */
  private static final int MAX_REPLICAS = 200_000;

  private static final int MAX_DISKS = 32;
  private static final int MAX_FRUITLESS_ITERATIONS = 3;

  private final Turn turn;
  private final Nameservice nameservice;
  private final List<DisksToEmpty.Entry> disks;
  private final Set<DisksToEmpty.Entry> givenUp = new HashSet<>();
  private final Map<DisksToEmpty.Entry, DiskContents> listed = new LinkedHashMap<>();

  /** For each disk that has been looked at, the blocks that will not leave it by themselves. */
  private final Map<DisksToEmpty.Entry, Integer> staying = new HashMap<>();

  private ClusterSnapshot snapshot;
  private int fruitlessIterations;

  DrainObjective(Turn turn, ClusterSnapshot first, List<DisksToEmpty.Entry> disks) {
    this.turn = turn;
    this.nameservice = turn.lock.nameservice;
    this.snapshot = first;
    this.disks = disks;
  }

  @Override
  public void begin() throws IOException, InterruptedException {
    replan(snapshot);
  }

  @Override
  public boolean isDone() {
    return listed.isEmpty();
  }

  /** Also forgets the disks that have been resumed meanwhile. */
  @Override
  public void replan(ClusterSnapshot fresh) throws IOException, InterruptedException {
    snapshot = fresh;
    // A failover, a restart or a burst of deletions can hide a disk's blocks for a moment.
    turn.waits.until(this::list);
  }

  @Override
  public IterationResult move() throws IOException, InterruptedException {
    while (true) {
      IterationResult result = moveListed();
      if (result.hasMovedAnything
          || result.wasCutShort
          || result.wasHeldBack
          || listed.size() < MAX_DISKS) {
        return result;
      }
      // Disks whose replicas cannot move must not keep the next ones waiting.
      givenUp.addAll(listed.keySet());
      replan(snapshot);
    }
  }

  /** Listing again before the NameNode has heard of the moves would repeat them. */
  @Override
  public Optional<StopReason> settle(IterationResult result)
      throws IOException, InterruptedException {
    long before = listed.values().stream().mapToLong(contents -> contents.blocks.orElse(0)).sum();
    turn.waits.rest();
    boolean hasShrunk = turn.waits.until(() -> blocksOn(listed.keySet()) < before);
    fruitlessIterations = hasShrunk ? 0 : fruitlessIterations + 1;
    replan(turn.waits.observe());
    return fruitlessIterations < MAX_FRUITLESS_ITERATIONS
        ? Optional.empty()
        : Optional.of(StopReason.NOTHING_FREED);
  }

  /**
   * Waits for as long as the NameNode goes on deleting, which it does by the thousand a heartbeat.
   */
  @Override
  public StopReason end(StopReason stopped) throws IOException, InterruptedException {
    long floor = staying.values().stream().mapToLong(blocks -> Math.max(0, blocks)).sum();
    for (long left = blocksOn(staying.keySet()); left > floor; left = blocksOn(staying.keySet())) {
      long before = left;
      if (!turn.waits.until(() -> blocksOn(staying.keySet()) < before)) {
        break;
      }
    }
    turn.table.end(bytesToMove());
    return stopped;
  }

  @Override
  public boolean endsTheRun() {
    return false;
  }

  /** Returns false if there is nothing to move, but might be. */
  private boolean list() throws IOException {
    listed.clear();
    boolean isComplete = true;
    for (DisksToEmpty.Entry disk : disks) {
      if (listed.size() < MAX_DISKS
          && !givenUp.contains(disk)
          && snapshot.nodes().containsKey(disk.node.id())
          && snapshot.healthOf(disk.node.id(), disk.disk.id()).isLeaving()) {
        DiskContents contents =
            new DiskContents(
                nameservice,
                disk,
                MAX_REPLICAS / Math.min(MAX_DISKS, disks.size()),
                turn.budget::isStopRequested);
        isComplete &= contents.isComplete();
        staying.put(disk, contents.staying());
        if (!contents.movable().isEmpty()) {
          listed.put(disk, contents);
        }
      }
    }
    return isComplete || !listed.isEmpty();
  }

  private IterationResult moveListed() throws IOException, InterruptedException {
    turn.table.beginIteration(bytesToMove());
    turn.watch.startWatching(snapshot.nodes().values());
    Iteration iteration = new Iteration(turn, snapshot);
    Map<String, List<NodeStorage>> targets = new HashMap<>();
    snapshot.plans().forEach(group -> targets.put(group.type, snapshot.targets(group)));
    ListMultimap<String, LeavingReplica> byType =
        MultimapBuilder.treeKeys().arrayListValues().build();
    listed.forEach(
        (disk, contents) ->
            contents
                .movable()
                .forEach(
                    each ->
                        byType.put(
                            disk.disk.storageType(), each.among(snapshot.nodes().keySet()))));
    byType
        .asMap()
        .forEach(
            (type, replicas) ->
                iteration.scheduler.add(
                    new DrainMoveChooser(
                        iteration.scheduler,
                        targets.getOrDefault(type, ImmutableList.of()),
                        replicas)));
    return iteration.run(bytesToMove());
  }

  private long bytesToMove() {
    return listed.values().stream().mapToLong(contents -> contents.movableBytes()).sum();
  }

  private long blocksOn(Collection<DisksToEmpty.Entry> some) throws IOException {
    long blocks = 0;
    for (DisksToEmpty.Entry disk : some) {
      blocks += DiskContents.count(nameservice, disk).orElse(0);
    }
    return blocks;
  }
}
