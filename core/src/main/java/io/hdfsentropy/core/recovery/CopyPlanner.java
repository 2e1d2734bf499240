package io.hdfsentropy.core.recovery;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Comparator.comparingDouble;
import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Chooses a copy's source by lowest CAR and its target by walking on along the ring. A block never
 * waits for one holder while another can send it.
 */
public final class CopyPlanner<N> {
  private final Ring<N> ring;
  private final RingMode mode;
  private final Function<N, Workload> workloads;
  private final Map<N, Ring<N>> ringsOfRacks = new HashMap<>();

  public CopyPlanner(
      Ring<N> ring, RingMode mode, Function<N, String> rackOf, Function<N, Workload> workloads) {
    this.ring = ring;
    this.mode = mode;
    this.workloads = workloads;
    for (Ring<N> rack : ring.byRack(rackOf).values()) {
      rack.nodes().forEach(node -> ringsOfRacks.put(node, rack));
    }
  }

  /** Counts a copy against both nodes, or reserves the source for a block that awaits a target. */
  public void book(CopyDecision<N> decision, long bytes) {
    if (decision.outcome() == CopyOutcome.COPY_ORDERED) {
      workloads.apply(decision.source()).addCopy(bytes);
      workloads.apply(decision.target()).addCopy(bytes);
    } else if (decision.outcome() == CopyOutcome.TARGETS_BUSY) {
      workloads.apply(decision.source()).reserve(0);
    }
  }

  /** Changes nothing: the caller books the decision if it acts on it. */
  public CopyDecision<N> decide(LostReplica<N> block) {
    List<N> holders = block.sources().stream().filter(ring::contains).collect(toImmutableList());
    if (holders.isEmpty()) {
      return new CopyDecision<>(CopyOutcome.NO_SOURCE, null, null);
    }
    List<N> sources =
        holders.stream()
            .filter(holder -> hasSpareCapacity(holder, block) && block.canSend(holder))
            .sorted(comparingDouble(holder -> workloads.apply(holder).concurrentAccessRate()))
            .collect(toImmutableList());
    if (sources.isEmpty()) {
      return new CopyDecision<>(CopyOutcome.SOURCE_BUSY, null, null);
    }
    if (mode == RingMode.STRICT) {
      // The paper passes over a holder whose successor holds the block too.
      N source =
          sources.stream()
              .filter(holder -> !holders.contains(ring.successor(holder)))
              .findFirst()
              .orElse(sources.get(0));
      return walkOn(ring, source, block);
    }
    return withinARack(sources, block).orElseGet(() -> walkOn(ring, sources.get(0), block));
  }

  /**
   * A rack's uplink is shared by all its nodes, so a copy that need not cross racks waits for a
   * target in its source's rack. Empty if the copy has to cross.
   */
  private Optional<CopyDecision<N>> withinARack(List<N> sources, LostReplica<N> block) {
    Optional<CopyDecision<N>> waiting = Optional.empty();
    for (N source : sources) {
      if (block.hasReplicaOffRackOf(source)) {
        CopyDecision<N> decision = walkOn(requireNonNull(ringsOfRacks.get(source)), source, block);
        if (decision.outcome() == CopyOutcome.COPY_ORDERED) {
          return Optional.of(decision);
        }
        if (decision.outcome() == CopyOutcome.TARGETS_BUSY && !waiting.isPresent()) {
          waiting = Optional.of(decision);
        }
      }
    }
    // Where the lasting replicas share a rack, only a leaving holder could save the crossing.
    // All of its blocks would then wait for its one rack.
    return waiting.filter(
        decision -> block.sources().stream().allMatch(block::hasReplicaOffRackOf));
  }

  private CopyDecision<N> walkOn(Ring<N> along, N source, LostReplica<N> block) {
    boolean passedBusyTarget = false;
    for (N node : along.after(source)) {
      if (hasSpareCapacity(node, block)) {
        if (block.accepts(source, node)) {
          return new CopyDecision<>(CopyOutcome.COPY_ORDERED, source, node);
        }
      } else if (!passedBusyTarget && block.accepts(source, node)) {
        passedBusyTarget = true;
        if (mode == RingMode.STRICT) {
          break;
        }
      }
    }
    return passedBusyTarget
        ? new CopyDecision<>(CopyOutcome.TARGETS_BUSY, source, null)
        : new CopyDecision<>(CopyOutcome.NO_TARGET, null, null);
  }

  private boolean hasSpareCapacity(N node, LostReplica<N> block) {
    return workloads.apply(node).hasSpareCapacity(block.isAtRisk());
  }
}
