package io.hdfsentropy.core.recovery;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Chooses the nodes of a decode. It runs at the pace of the slowest of them, so it gets those whose
 * CAR would be lowest with it, and waits until all of them have spare capacity.
 */
public final class DecodePlanner<N> {
  /** The least busy of a few is nearly as good as the least busy of thousands. */
  private static final int TARGETS_COMPARED = 8;

  private final Ring<N> ring;
  private final Function<N, Workload> workloads;
  private final long fullBlockBytes;

  /** Walks all nodes, which most rounds need not, as no node is leaving. */
  private final Supplier<Map<Boolean, Long>> copiesByLeaving;

  public DecodePlanner(
      Ring<N> ring, Function<N, Workload> workloads, Predicate<N> isLeaving, long fullBlockBytes) {
    this.fullBlockBytes = fullBlockBytes;
    this.ring = ring;
    this.workloads = workloads;
    this.copiesByLeaving =
        Suppliers.memoize(
            () ->
                ring.nodes().stream()
                    .collect(
                        Collectors.partitioningBy(
                            isLeaving,
                            Collectors.summingLong(node -> workloads.apply(node).maxCopies()))));
  }

  /**
   * Whether the nodes that stay can decode blocks faster than those that leave can send them. If
   * not, as when a whole rack of a small cluster leaves, decodes would only crowd out the copies.
   */
  public boolean outpacesLeavingNodes(int sourcesNeeded) {
    Map<Boolean, Long> copies = copiesByLeaving.get();
    return copies.getOrDefault(false, 0L) > (sourcesNeeded + 1) * copies.getOrDefault(true, 0L);
  }

  /** Adds the targets to the group, which is of no further use unless the decode is ordered. */
  public DecodeDecision<N> decide(DamagedGroup<N> group, long blockBytes) {
    Comparator<N> bestFirst = bestFirst(group);
    List<N> sources =
        group.sources().stream()
            .map(holders -> Collections.min(holders, bestFirst))
            .sorted(bestFirst)
            .collect(toImmutableList());
    int needed = group.sourcesNeeded();
    if (sources.size() < needed || !ring.contains(sources.get(needed - 1))) {
      return new DecodeDecision<>(
          CopyOutcome.NO_SOURCE,
          ImmutableList.of(),
          ImmutableList.of(),
          ImmutableList.of(),
          blockBytes,
          0);
    }
    List<N> readFrom = sources.subList(0, needed);
    List<N> targets = new ArrayList<>();
    CopyOutcome outcome =
        readFrom.stream().allMatch(source -> hasSpareCapacity(source, group))
            ? addTargets(group, readFrom.get(0), targets)
            : CopyOutcome.SOURCE_BUSY;
    return new DecodeDecision<>(
        outcome,
        readFrom,
        sources.subList(needed, sources.size()),
        targets,
        blockBytes,
        weightOfARead(needed, blockBytes));
  }

  /**
   * Counts a decode against all its nodes. An urgent group that waits keeps a place at its sources,
   * or others would take each place before the rest are free.
   */
  public void book(DecodeDecision<N> decision, boolean isUrgent) {
    long blockBytes = decision.blockBytes;
    List<N> targets = decision.targets();
    if (decision.outcome() == CopyOutcome.COPY_ORDERED) {
      int sources = decision.readFrom().size();
      double weight = decision.weightOfARead();
      decision
          .readFrom()
          .forEach(source -> workloads.apply(source).addPartInDecode(weight, blockBytes));
      workloads
          .apply(targets.get(0))
          .addPartInDecode(1, DecodeDecision.bytesOfDecoder(sources, targets.size(), blockBytes));
      targets.stream()
          .skip(1)
          .forEach(target -> workloads.apply(target).addPartInDecode(1, blockBytes));
    } else if (isUrgent && decision.outcome().fate == CopyOutcome.Fate.WAITS) {
      decision.readFrom().forEach(source -> workloads.apply(source).reserve(blockBytes));
    }
  }

  /**
   * How much of a task one source's read is. The reads of a small group together count as one copy,
   * or files of a few megabytes would be rebuilt as slowly as full blocks.
   */
  private double weightOfARead(int sources, long blockBytes) {
    return Doubles.constrainToRange((double) blockBytes / fullBlockBytes, 1.0 / sources, 1);
  }

  /** A further target costs no further reads, so it is waited for unless the group is at risk. */
  private CopyOutcome addTargets(DamagedGroup<N> group, N start, List<N> targets) {
    CopyOutcome last = CopyOutcome.COPY_ORDERED;
    while (last == CopyOutcome.COPY_ORDERED && group.lacksTarget()) {
      last = addTarget(group, start, targets);
    }
    boolean makesDo = !targets.isEmpty() && (last == CopyOutcome.NO_TARGET || group.isAtRisk());
    return makesDo ? CopyOutcome.COPY_ORDERED : last;
  }

  private CopyOutcome addTarget(DamagedGroup<N> group, N start, List<N> targets) {
    List<N> candidates = new ArrayList<>();
    boolean passedBusyTarget = false;
    for (N node : ring.after(start)) {
      if (!hasSpareCapacity(node, group) || (targets.isEmpty() && !group.canDecode(node))) {
        passedBusyTarget = passedBusyTarget || group.accepts(node);
      } else if (group.accepts(node)) {
        candidates.add(node);
        if (candidates.size() == TARGETS_COMPARED) {
          break;
        }
      }
    }
    if (candidates.isEmpty()) {
      return passedBusyTarget ? CopyOutcome.TARGETS_BUSY : CopyOutcome.NO_TARGET;
    }
    N best = Collections.min(candidates, bestFirst(group));
    if (!group.addTarget(best)) {
      return CopyOutcome.TARGETS_BUSY;
    }
    targets.add(best);
    return CopyOutcome.COPY_ORDERED;
  }

  /** A node that is not on the ring is silent, and can only be a spare. */
  private Comparator<N> bestFirst(DamagedGroup<N> group) {
    return Comparator.<N, Boolean>comparing(node -> !ring.contains(node))
        .thenComparing(group::isLastResort)
        .thenComparing(node -> !hasSpareCapacity(node, group))
        .thenComparingDouble(
            node -> ring.contains(node) ? workloads.apply(node).accessRateWithOneMore() : 0);
  }

  private boolean hasSpareCapacity(N node, DamagedGroup<N> group) {
    return ring.contains(node)
        && workloads.apply(node).hasSpareCapacityForADecode(group.isAtRisk());
  }
}
