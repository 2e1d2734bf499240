package io.hdfsentropy.simulator;

import java.util.List;

/** What Hadoop's default policy allows to happen to the replicas of an existing block. */
final class RackRule {
  private RackRule() {}

  /** A move must not cost the block a rack. */
  private static boolean allowsMove(List<Node> holders, Node source, Node target) {
    return !holders.contains(target)
        && (source.rack.equals(target.rack)
            || countOn(source.rack, holders) > 1
            || countOn(target.rack, holders) == 0);
  }

  /** A striped group must not get more parts on a rack either. */
  static boolean allowsMove(Block block, Node source, Node target) {
    return allowsMove(block.holders, source, target)
        && (!block.isStriped()
            || source.rack.equals(target.rack)
            || countOn(target.rack, block.holders) < countOn(source.rack, block.holders));
  }

  /** While a block is on one rack, a copy must bring another. */
  static boolean allowsCopy(List<Node> holders, Node target) {
    return !holders.contains(target) && countOn(target.rack, holders) < holders.size();
  }

  /** A block that is on only two racks keeps both. */
  static List<Node> deletable(Block block) {
    long racks = block.holders.stream().map(node -> node.rack).distinct().count();
    return block.holders.stream()
        .filter(node -> racks > 2 || countOn(node.rack, block.holders) > 1)
        .toList();
  }

  private static long countOn(String rack, List<Node> nodes) {
    return nodes.stream().filter(node -> node.rack.equals(rack)).count();
  }
}
