package io.hdfsentropy.core.moves;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Ints;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.stats.Medians;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How many moves each node may take part in at once: in proportion to its rate. */
public final class NodeSlots {
  /** With fewer slots, a disk would idle between one move's end and the next one's start. */
  private static final int MIN_SLOTS = 2;

  private static final int MIN_MEDIAN_SLOTS = 6;

  private final Map<String, Integer> slots = new HashMap<>();
  private final Map<String, Double> speeds = new HashMap<>();
  private final Map<String, Double> diskRates = new HashMap<>();
  private final Multiset<String> disks = HashMultiset.create();
  private final Multiset<String> busy = HashMultiset.create();
  private final MoveLimits limits;
  private double totalSlots;

  public NodeSlots(MoveLimits limits) {
    this.limits = limits;
  }

  /** Adds the nodes of one storage type, of which so many are to receive blocks. */
  public void add(List<NodeStorage> group, int takers) {
    int medianSlots =
        medianSlots(
            (int) Medians.of(group, storage -> storage.disks().size()), takers, limits.maxMoves());
    double medianRate = Medians.of(group, storage -> storage.rate().effectiveBytesPerSecond());
    for (NodeStorage storage : group) {
      double speed = storage.rate().effectiveBytesPerSecond() / medianRate;
      int count = Math.max(MIN_SLOTS, Ints.saturatedCast(Math.round(medianSlots * speed)));
      speeds.merge(storage.node().id(), speed, Math::max);
      slots.merge(storage.node().id(), count, Math::max);
      disks.add(storage.node().id(), storage.disks().size());
      if (storage.rate().isKnown()) {
        diskRates.merge(
            storage.node().id(),
            storage.rate().diskBytesPerSecond() / storage.disks().size(),
            Math::max);
      }
    }
    totalSlots = slots.keySet().stream().mapToLong(this::slotsOf).sum();
  }

  /** Gives each disk one slot, unless a few nodes would then take all threads from the rest. */
  static int medianSlots(int disks, int takers, int maxMoves) {
    return Math.max(MIN_MEDIAN_SLOTS, Math.min(disks, maxMoves / Math.max(1, takers)));
  }

  /** The node's rate over the median. */
  double speedOf(String node) {
    return speeds.getOrDefault(node, 1.0);
  }

  int disksOf(String node) {
    return Math.max(1, disks.count(node));
  }

  /** The mean rate of a disk of the node's fastest storage type; infinite if it is not known. */
  double diskBytesPerSecondOf(String node) {
    return diskRates.getOrDefault(node, Double.POSITIVE_INFINITY);
  }

  boolean isFree(String node) {
    return busy.count(node) < slotsOf(node);
  }

  /** How busy one more move would make the node. */
  double loadWithOneMore(String node) {
    return (busy.count(node) + 1.0) / slotsOf(node);
  }

  /** The node's part of all that the cluster can do at once. */
  double partOfCluster(String node) {
    return slotsOf(node) / totalSlots;
  }

  void occupy(Move move) {
    busy.addAll(move.ends());
  }

  void release(Move move) {
    move.ends().forEach(busy::remove);
  }

  /** The node has refused a move, so its own limit is what it is running now. */
  void shrink(String node) {
    slots.put(node, Math.max(1, Math.min(slotsOf(node), busy.count(node))));
  }

  private int slotsOf(String node) {
    return Math.min(limits.maxMovesPerNode(), slots.getOrDefault(node, MIN_SLOTS));
  }
}
