package io.hdfsentropy.simulator;

import java.util.ArrayList;
import java.util.List;

/** A block, and the live nodes that hold it. */
final class Block {
  static final long BYTES = 128L << 20;
  static final int REPLICAS = 3;

  /** The parts of a group of RS-6-3. */
  static final int STRIPED_PARTS = 9;

  /** It serves as the generation stamp too, since it rises with time. */
  final int number;

  final List<Node> holders = new ArrayList<>(REPLICAS);

  Block(int number) {
    this.number = number;
  }

  boolean isStriped() {
    return holders.size() >= STRIPED_PARTS;
  }

  void addTo(Node node) {
    holders.add(node);
    node.blocks.add(this);
  }

  void deleteFrom(Node node) {
    holders.remove(node);
    node.blocks.remove(this);
  }

  @Override
  public String toString() {
    return "block " + number + " on " + holders;
  }
}
