package io.hdfsentropy.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.model.Move;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Holds a cluster to the manual's promises. It counts the replicas and does its own arithmetic, so
 * that a mistake in core cannot excuse itself.
 */
final class Judge {
  private static final double THRESHOLD = 0.1;
  private static final double LIFE_HOURS = 30_000;

  /** Enough for the search for the targets to end at the precision of a double. */
  private static final int BISECTIONS = 60;

  /** Keeps a node that is exactly one block off from failing by the rounding of that search. */
  private static final double ROUNDING_BLOCKS = 1e-6;

  private final Cluster cluster;
  private final List<Node> nodes;
  private final int[] replicas;
  private final double fullness;
  private final double replicasPerRate;

  /** Judges the cluster as it is now. */
  Judge(Cluster cluster) {
    this.cluster = cluster;
    this.nodes = cluster.liveNodes();
    this.fullness = cluster.fullness();
    this.replicasPerRate =
        fullness * cluster.capacityBlocks() / nodes.stream().mapToDouble(Judge::rateOf).sum();
    this.replicas = new int[cluster.nodes().size()];
    cluster.blocks().forEach(block -> block.holders.forEach(node -> replicas[node.number]++));
  }

  /** What must hold whether or not the balancer has run. */
  void assertSafe() {
    assertNone(
        "blocks that are not on three nodes and at least two racks",
        cluster.blocks().stream().filter(block -> !isSpread(block.holders)));
    if (2 * nodes.stream().filter(node -> replicasOn(node) + 1 <= capOf(node)).count()
        >= nodes.size()) {
      assertNone(
          "nodes past max-fullness while half of all have room",
          nodes.stream().filter(node -> replicasOn(node) > capOf(node)));
    }
  }

  void assertEntropyIsHigh() {
    double readTime = commonReadTime();
    assertThat(entropy(this::replicasOn) / entropy(node -> targetOf(node, readTime)))
        .as("H / Hmax")
        .isGreaterThanOrEqualTo(InstantMoves.ALPHA);
  }

  void assertEveryNodeIsNearItsTarget() {
    double readTime = commonReadTime();
    assertNone(
        "nodes off target",
        nodes.stream()
            .filter(node -> !isNear(replicasOn(node), targetOf(node, readTime)))
            .map(node -> node + " has " + replicasOn(node) + " of " + targetOf(node, readTime)));
  }

  /** Takes the moves of one run, in their order. */
  static void assertNoDetours(List<Move> moves) {
    Set<Map.Entry<Long, String>> arrivals = new HashSet<>();
    List<Move> secondMoves = new ArrayList<>();
    for (Move move : moves) {
      if (arrivals.contains(Map.entry(move.replica.blockId(), move.replica.source()))) {
        secondMoves.add(move);
      }
      arrivals.add(Map.entry(move.replica.blockId(), move.target));
    }
    assertNone("replicas that moved twice", secondMoves.stream());
    Set<String> givers =
        moves.stream().map(move -> move.replica.source()).collect(Collectors.toSet());
    // The last block that a node gives can take it below its target, and a later plan may see that.
    Multiset<String> takenBack =
        moves.stream()
            .map(move -> move.target)
            .filter(givers::contains)
            .collect(ImmutableMultiset.toImmutableMultiset());
    assertNone(
        "nodes that gave, and took more than one block",
        takenBack.elementSet().stream().filter(node -> takenBack.count(node) > 1));
  }

  /** Shows a few of the offenders, as there may be thousands. */
  static void assertNone(String offence, Stream<?> offenders) {
    List<?> all = offenders.toList();
    assertThat(all.stream().limit(5).toList()).as("%d %s", all.size(), offence).isEmpty();
  }

  private static boolean isSpread(List<Node> holders) {
    return holders.size() == Block.REPLICAS
        && new HashSet<>(holders).size() == Block.REPLICAS
        && holders.stream().anyMatch(node -> !node.rack.equals(holders.get(0).rack));
  }

  private static boolean isNear(double blocks, double target) {
    return Math.abs(blocks - target) <= Math.max(1, THRESHOLD * target) + ROUNDING_BLOCKS;
  }

  private double entropy(ToDoubleFunction<Node> blocksOn) {
    double[] readTimes =
        nodes.stream().mapToDouble(node -> blocksOn.applyAsDouble(node) / rateOf(node)).toArray();
    double total = Arrays.stream(readTimes).sum();
    return Arrays.stream(readTimes)
        .filter(time -> time > 0)
        .map(time -> time / total * Math.log(total / time))
        .sum();
  }

  /** The time in which every node that is not at its cap reads its target. */
  private double commonReadTime() {
    double total = Arrays.stream(replicas).sum();
    double low = 0;
    double high = nodes.stream().mapToDouble(node -> mostOn(node) / rateOf(node)).max().orElse(0);
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (nodes.stream().mapToDouble(node -> targetOf(node, middle)).sum() < total) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private int replicasOn(Node node) {
    return replicas[node.number];
  }

  private double targetOf(Node node, double readTime) {
    return Math.min(mostOn(node), rateOf(node) * readTime);
  }

  /** What it holds, but at least its fill line and at most its ceiling. */
  private double mostOn(Node node) {
    double way = Math.max(0, Node.MAX_FULLNESS - fullness);
    int capacity = node.hardware.capacityBlocks();
    double ceiling = capacity * (fullness + way * 0.45);
    return Doubles.constrainToRange(
        replicasOn(node),
        capacity * (fullness + way / 3),
        rateOf(node) * replicasPerRate > ceiling ? ceiling : Math.max(ceiling, capOf(node)));
  }

  private static double capOf(Node node) {
    return node.hardware.capacityBlocks() * Node.MAX_FULLNESS;
  }

  /** A read meets a fault with the chance age / (2 * life), and then takes three times as long. */
  private static double rateOf(Node node) {
    return node.hardware.megabytesPerSecond() / (1 + node.hardware.powerOnHours() / LIFE_HOURS);
  }
}
