package io.hdfsentropy.core.placement;

import static java.util.Comparator.comparingDouble;

import io.hdfsentropy.core.model.NodeUsage;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Compares nodes by load, to choose the surplus replica to delete. Deletions show in a node's
 * report only much later, so they are counted here; otherwise lowering the replication of a large
 * tree would strip the most loaded node bare. Thread-safe.
 */
final class LoadRanking<N> {
  /** New writes can hide a deletion from the reports, so the count also fades by itself. */
  private static final double DELETION_HALF_LIFE_MILLIS = 120_000;

  private final PlacementGroup<N> group;
  private final long madeAtMillis;
  private final IdentityHashMap<N, Integer> indexes;
  private final double[] doomedBytes;

  LoadRanking(PlacementGroup<N> group, long nowMillis, @Nullable LoadRanking<N> previous) {
    this.group = group;
    this.madeAtMillis = nowMillis;
    this.indexes = new IdentityHashMap<>(group.size());
    this.doomedBytes = new double[group.size()];
    for (int i = 0; i < group.size(); i++) {
      indexes.put(group.candidates.get(i).node(), i);
      doomedBytes[i] =
          previous == null ? 0 : previous.stillDoomed(group.candidates.get(i), nowMillis);
    }
  }

  boolean isOverloaded(N node) {
    Integer index = indexes.get(node);
    return index != null && group.isOverloaded(index);
  }

  /**
   * Returns the replica on a drained, an overfull, or else the most loaded node, and counts it. Of
   * equals it is the first, so the caller lists the replicas in stock's order.
   */
  synchronized <R> R takeFromMostLoaded(Collection<R> replicas, Function<R, N> nodeOf) {
    R chosen =
        Collections.max(replicas, comparingDouble(replica -> urgency(nodeOf.apply(replica))));
    Integer index = indexes.get(nodeOf.apply(chosen));
    if (index != null) {
      doomedBytes[index] += (double) group.blockBytes;
    }
    return chosen;
  }

  private double urgency(N node) {
    Integer index = indexes.get(node);
    if (index == null) {
      return 0;
    }
    NodeUsage usage = group.candidates.get(index).usage();
    return usage.drained() || usage.roomBytes() + doomedBytes[index] < 0
        ? Double.POSITIVE_INFINITY
        : group.overload(index, doomedBytes[index]);
  }

  private synchronized double stillDoomed(Candidate<N> now, long nowMillis) {
    Integer index = indexes.get(now.node());
    if (index == null || doomedBytes[index] == 0) {
      return 0;
    }
    long freed =
        Math.max(0, group.candidates.get(index).usage().usedBytes() - now.usage().usedBytes());
    return Math.max(0, doomedBytes[index] - freed)
        * Math.pow(0.5, (nowMillis - madeAtMillis) / DELETION_HALF_LIFE_MILLIS);
  }
}
