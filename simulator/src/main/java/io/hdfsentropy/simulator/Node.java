package io.hdfsentropy.simulator;

import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.model.NodeStorage;
import java.util.ArrayList;
import java.util.List;

/** A DataNode. Deciding code knows how full it is only from its last heartbeat. */
final class Node {
  /** The default of {@code dfs.entropy.max-fullness}. */
  static final double MAX_FULLNESS = 0.9;

  final int number;
  final String name;
  final String rack;
  final Hardware hardware;

  /** What is on its disks, even while it is dead. */
  final List<Block> blocks = new ArrayList<>();

  private NodeStorage reported;
  private int reportedAtSecond;

  Node(int number, String rack, Hardware hardware) {
    this.number = number;
    this.name = "dn" + number;
    this.rack = rack;
    this.hardware = hardware;
    this.reported = storage();
  }

  void sendHeartbeat(int second) {
    reported = storage();
    reportedAtSecond = second;
  }

  NodeStorage reported() {
    return reported;
  }

  long reportedAtMillis() {
    return reportedAtSecond * 1000L;
  }

  boolean hasReportedAfter(int second) {
    return reportedAtSecond > second;
  }

  double fullness() {
    return (double) blocks.size() / hardware.capacityBlocks();
  }

  long capacityBytes() {
    return hardware.capacityBlocks() * Block.BYTES;
  }

  @Override
  public String toString() {
    return rack + "/" + name;
  }

  private NodeStorage storage() {
    long usedBytes = blocks.size() * Block.BYTES;
    List<Disk> disks = List.of(Disk.total(capacityBytes(), usedBytes, capacityBytes() - usedBytes));
    ClusterNode node = ClusterNode.of(name, name, "", 0, rack, NodeState.IN_SERVICE, disks);
    return new NodeStorage(node, disks, hardware.rate(), MAX_FULLNESS);
  }
}
