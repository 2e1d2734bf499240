package io.hdfsentropy.simulator;

import static java.util.Comparator.comparingDouble;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;

/** Stock HDFS as a yardstick: random placement, and a balancer that evens out utilisation. */
final class Stock {
  private static final double THRESHOLD = 0.1;

  /** After so many replicas in a row that may not move, the balancer gives up. */
  private static final int MAX_MISSES = 10_000;

  private final Cluster cluster;
  private final Random random;

  Stock(Cluster cluster, Random random) {
    this.cluster = cluster;
    this.random = random;
  }

  /** Any of the allowed nodes on which a block physically fits. */
  static Optional<Node> anyNode(List<Node> nodes, Predicate<Node> isAllowed, Random random) {
    List<Node> open = nodes.stream().filter(node -> node.fullness() < 1).filter(isAllowed).toList();
    return open.isEmpty() ? Optional.empty() : Optional.of(open.get(random.nextInt(open.size())));
  }

  void write(int blockCount, boolean isStriped) {
    for (int i = 0; i < blockCount; i++) {
      Block block = cluster.newBlock();
      List<Node> holders = block.holders;
      Predicate<Node> isOnANewRack =
          node -> holders.stream().noneMatch(holder -> holder.rack.equals(node.rack));
      cluster.nextWriter(random).filter(node -> node.fullness() < 1).ifPresent(block::addTo);
      while (holders.size() < (isStriped ? Block.STRIPED_PARTS : Block.REPLICAS - 1)) {
        add(block, cluster.liveNodes(), isOnANewRack);
      }
      if (!isStriped) {
        add(block, cluster.nodesOn(holders.get(1).rack), node -> !holders.contains(node));
      }
    }
  }

  /** Moves random replicas until all nodes are within the threshold, and returns their number. */
  int balance() {
    List<Node> nodes = cluster.liveNodes();
    double mean = cluster.fullness();
    int moves = 0;
    for (int misses = 0; misses < MAX_MISSES; misses++) {
      Node source = Collections.max(nodes, comparingDouble(Node::fullness));
      Node emptiest = Collections.min(nodes, comparingDouble(Node::fullness));
      boolean isOver = source.fullness() > mean + THRESHOLD;
      if (!isOver && emptiest.fullness() >= mean - THRESHOLD) {
        break;
      }
      Node target =
          emptiest.fullness() < mean - THRESHOLD
              ? emptiest
              : anyNode(nodes, node -> node.fullness() < mean, random).orElseThrow();
      Block block = source.blocks.get(random.nextInt(source.blocks.size()));
      if (RackRule.allowsMove(block, source, target)) {
        block.addTo(target);
        block.deleteFrom(source);
        moves++;
        misses = 0;
      }
    }
    return moves;
  }

  /** Where the preferred nodes are full, Hadoop takes any other. */
  private void add(Block block, List<Node> nodes, Predicate<Node> isPreferred) {
    block.addTo(
        anyNode(nodes, isPreferred, random)
            .or(() -> anyNode(cluster.liveNodes(), node -> !block.holders.contains(node), random))
            .orElseThrow());
  }
}
