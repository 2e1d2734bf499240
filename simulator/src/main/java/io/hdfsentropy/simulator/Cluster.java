package io.hdfsentropy.simulator;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import io.hdfsentropy.core.model.NodeStorage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/** What Hadoop owns: the nodes, the blocks, and a clock that brings heartbeats. */
final class Cluster {
  static final int HEARTBEAT_SECONDS = 3;

  private final List<Node> nodes = new ArrayList<>();
  private final Map<String, Node> byName = new HashMap<>();
  private final List<Node> liveNodes = new ArrayList<>();
  private final ListMultimap<String, Node> racks = ArrayListMultimap.create();
  private final List<Block> blocks = new ArrayList<>();
  private int second;

  void addRack(int nodeCount, Hardware hardware) {
    String rack = "/rack" + racks.keySet().size();
    for (int i = 0; i < nodeCount; i++) {
      Node node = new Node(nodes.size(), rack, hardware);
      nodes.add(node);
      liveNodes.add(node);
      racks.put(rack, node);
      byName.put(node.name, node);
    }
  }

  void kill(String rack) {
    liveNodes.removeAll(nodesOn(rack));
    nodesOn(rack).forEach(node -> node.blocks.forEach(block -> block.holders.remove(node)));
  }

  void revive(String rack) {
    liveNodes.addAll(nodesOn(rack));
    nodesOn(rack).forEach(node -> node.blocks.forEach(block -> block.holders.add(node)));
  }

  Block newBlock() {
    Block block = new Block(blocks.size());
    blocks.add(block);
    return block;
  }

  void delete(Set<Block> doomed) {
    doomed.forEach(block -> block.holders.clear());
    nodes.forEach(node -> node.blocks.removeIf(block -> block.holders.isEmpty()));
  }

  /** A second passes. Nodes take turns to report, so no view has reports of one age. */
  void tick() {
    second++;
    for (Node node : liveNodes) {
      if ((second + node.number) % HEARTBEAT_SECONDS == 0) {
        node.sendHeartbeat(second);
      }
    }
  }

  void awaitReports() {
    for (int i = 0; i < HEARTBEAT_SECONDS; i++) {
      tick();
    }
  }

  /** Half of the writers run on a DataNode and keep a replica, however slow that node is. */
  Optional<Node> nextWriter(Random random) {
    return random.nextBoolean()
        ? Optional.of(liveNodes.get(random.nextInt(liveNodes.size())))
        : Optional.empty();
  }

  long capacityBlocks() {
    return liveNodes.stream().mapToLong(node -> node.hardware.capacityBlocks()).sum();
  }

  double fullness() {
    return liveNodes.stream().mapToDouble(node -> node.blocks.size()).sum() / capacityBlocks();
  }

  int second() {
    return second;
  }

  /** With the dead ones, in the order of their numbers. */
  List<Node> nodes() {
    return nodes;
  }

  List<Node> liveNodes() {
    return liveNodes;
  }

  Node node(String name) {
    return requireNonNull(byName.get(name), name);
  }

  /** The live nodes as their last heartbeats described them. */
  List<NodeStorage> reports() {
    return liveNodes.stream().map(Node::reported).toList();
  }

  long millis() {
    return second * 1000L;
  }

  String newestRack() {
    return nodes.get(nodes.size() - 1).rack;
  }

  List<Node> nodesOn(String rack) {
    return racks.get(rack);
  }

  List<Block> blocks() {
    return blocks;
  }
}
