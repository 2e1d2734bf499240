package io.hdfsentropy.simulator;

import io.hdfsentropy.core.balance.NodeUsage;
import io.hdfsentropy.core.plan.NodeSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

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

  private NodeUsage reportedUsage;
  private int reportedAtSecond;

  Node(int number, String rack, Hardware hardware) {
    this.number = number;
    this.name = "dn" + number;
    this.rack = rack;
    this.hardware = hardware;
    this.reportedUsage = usage();
  }

  void sendHeartbeat(int second) {
    reportedUsage = usage();
    reportedAtSecond = second;
  }

  NodeUsage reportedUsage() {
    return reportedUsage;
  }

  boolean hasReportedAfter(int second) {
    return reportedAtSecond > second;
  }

  long capacityBytes() {
    return hardware.capacityBlocks() * Block.BYTES;
  }

  @Override
  public String toString() {
    return rack + "/" + name;
  }

  private NodeUsage usage() {
    long usedBytes = blocks.size() * Block.BYTES;
    return NodeSpace.builder()
        .host(name)
        .ipAddress("")
        .port(0)
        .capacityBytes(capacityBytes())
        .usedBytes(usedBytes)
        .remainingBytes(capacityBytes() - usedBytes)
        .build()
        .usage(name, Optional.of(hardware.disks()), MAX_FULLNESS);
  }
}
