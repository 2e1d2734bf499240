package io.hdfsentropy.core.placement;

import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers the stock policy's questions about the nodes of one storage type. It is replaced about
 * once a second, and tells nodes apart by identity. Thread-safe.
 *
 * <p>A node's report is up to a heartbeat old, and not equally old for all nodes, so the blocks
 * given out since are added to it. Otherwise heavy writing would look like imbalance, and overfill
 * nodes.
 */
public final class TargetChooser<N> {
  /** Six write pipelines do no harm, yet stock refuses a node for one if the rest have none. */
  private static final int HARMLESS_TRANSFERS = 12;

  /** What the NameNode knows of a node beyond its report. */
  public interface Nodes<N> {
    N nodeOf(NodeStorage storage);

    long lastHeartbeatMillis(N node);

    /** The blocks that are being written to the node, whichever policy chose it. */
    int blocksScheduled(N node);

    /** Whether a balancer is known to make room on the nodes that lack it. */
    boolean hasBalancer();
  }

  private final PlacementOptions options;
  private final long madeAtMillis;
  private final IdentityHashMap<N, NodeStorage> storages = new IdentityHashMap<>();
  private final IdentityHashMap<N, Double> unreportedBlocks = new IdentityHashMap<>();
  private final Set<String> racks = new HashSet<>();
  private final WeightedRoundRobin<N> roundRobin;
  private final LoadRanking<N> loads;
  private final double meanRate;

  public TargetChooser(
      List<NodeStorage> group,
      Nodes<N> nodes,
      PlacementOptions options,
      long nowMillis,
      @Nullable TargetChooser<N> previous) {
    this.options = options;
    this.madeAtMillis = nowMillis;
    List<Candidate<N>> candidates = new ArrayList<>();
    for (NodeStorage storage : group) {
      N node = nodes.nodeOf(storage);
      double unreported =
          previous == null
              ? 0
              : previous.givenSince(nodes.lastHeartbeatMillis(node), node, nowMillis);
      storages.put(node, storage);
      unreportedBlocks.put(node, unreported);
      racks.add(storage.node().rack());
      // Hadoop's own count covers slow writes, and those of other policies, but not finished ones.
      long comingBytes =
          (long) (Math.max(unreported, nodes.blocksScheduled(node)) * options.blockBytes());
      NodeUsage usage = storage.usage().withUsedBytes(storage.usage().usedBytes() + comingBytes);
      long freeBytes = Math.max(0, storage.remainingBytes() - comingBytes);
      candidates.add(Candidate.of(node, storage.node().rack(), usage, freeBytes));
    }
    PlacementGroup<N> all =
        new PlacementGroup<>(candidates, options.blockBytes(), nodes.hasBalancer());
    roundRobin =
        new WeightedRoundRobin<>(
            all, options.strategy(), previous == null ? null : previous.roundRobin);
    loads = new LoadRanking<>(all, nowMillis, previous == null ? null : previous.loads);
    meanRate =
        group.stream()
            .mapToDouble(each -> each.rate().effectiveBytesPerSecond())
            .average()
            .orElse(1);
  }

  /**
   * Returns a supplier of the next node to try. That is stock's own draw if only full nodes are
   * left, and it supplies null if stock should look outside the rack.
   */
  public Supplier<@Nullable N> propose(
      RackScope scope, Predicate<? super N> excluded, Random random, Supplier<@Nullable N> stock) {
    Optional<N> best = roundRobin.choose(scope, excluded, random);
    if (best.isPresent()) {
      return best::get;
    }
    // Stock only prefers a given rack and tries the others next, but must obey an excluded one.
    if (scope.isInside() && roundRobin.hasRoomOnlyOutside(scope.rack(), excluded)) {
      return () -> null;
    }
    Optional<N> drained = roundRobin.chooseDrained(scope, excluded, random);
    if (drained.isPresent()) {
      return drained::get;
    }
    return stock;
  }

  /**
   * Whether the next replica should go to the rack that stock asks for. The first replica stays in
   * the writer's rack, however far ahead of its share that is.
   */
  public boolean staysInRack(
      String rack,
      boolean firstReplica,
      Predicate<? super N> excluded,
      Predicate<? super N> dead,
      Random random) {
    RackScope inside = RackScope.inside(rack);
    // If this block has used up the rack's nodes, stock turns to another of the block's racks.
    if (!roundRobin.hasChoice(inside, excluded) && roundRobin.hasChoice(inside, dead)) {
      return true;
    }
    return !roundRobin.hasRoomOnlyOutside(rack, excluded)
        && (firstReplica || !roundRobin.hasBetterOutside(rack, excluded, random));
  }

  /** See {@link WeightedRoundRobin#displacesBetter}. */
  public boolean displacesBetter(
      N node, String rack, int replicas, int maxPerRack, Predicate<? super N> excluded) {
    return roundRobin.displacesBetter(node, rack, replicas, maxPerRack, excluded);
  }

  /** Whether a writer on this node gives its local replica up, to relieve the node. */
  public boolean writerYields(N node, String rack, Predicate<? super N> excluded, Random random) {
    return options.overloadedWriterYields()
        && loads.isOverloaded(node)
        && roundRobin.canRelieve(rack, excluded, random);
  }

  /** Returns a better node, or this one. The rack stays, as favoured nodes choose the racks. */
  public N substituteFor(N favored, String rack, Predicate<? super N> excluded, Random random) {
    return roundRobin.substituteFor(favored, rack, excluded, random).orElse(favored);
  }

  /** See {@link WeightedRoundRobin#rackForLoneReplica}. */
  public Optional<String> rackForLoneReplica(Random random) {
    return roundRobin.rackForLoneReplica(random);
  }

  /** Counts a replica that has been placed, whoever chose its node. */
  public void count(N node) {
    roundRobin.count(node);
  }

  public boolean takesWrites(N node) {
    return roundRobin.takesWrites(node);
  }

  public boolean hasRack(String rack) {
    return racks.contains(rack);
  }

  /** See {@link LoadRanking#takeFromMostLoaded}. */
  public <R> R chooseSurplus(Collection<R> replicas, Function<R, N> nodeOf) {
    return loads.takeFromMostLoaded(replicas, nodeOf);
  }

  /** A node twice as fast as the mean bears twice the transfers. It is 0 for an unknown node. */
  public double transferLimit(N node, double limitOfAverageNode) {
    NodeStorage storage = storages.get(node);
    return storage == null
        ? 0
        : Math.max(
            HARMLESS_TRANSFERS,
            limitOfAverageNode * storage.rate().effectiveBytesPerSecond() / meanRate);
  }

  /** Estimates the node's blocks since its heartbeat, as if they had been given out evenly. */
  private double givenSince(long heartbeatMillis, N node, long nowMillis) {
    if (heartbeatMillis <= madeAtMillis) {
      return unreportedBlocks.getOrDefault(node, 0.0) + roundRobin.blocksGiven(node);
    }
    return (double) roundRobin.blocksGiven(node)
        * Math.max(0, nowMillis - heartbeatMillis)
        / Math.max(1, nowMillis - madeAtMillis);
  }
}
