package io.hdfsentropy.testbed;

/** A DataNode of a {@link TestCluster}. */
public final class TestNode {
  private final String host;
  private final String rack;
  private final SimulatedDisk disk;

  TestNode(String host, String rack, SimulatedDisk disk) {
    this.host = host;
    this.rack = rack;
    this.disk = disk;
  }

  public String host() {
    return host;
  }

  public String rack() {
    return rack;
  }

  public Hardware hardware() {
    return disk.hardware();
  }

  /** From now on the node accepts no replica, though it goes on sending heartbeats. */
  public void refuseWrites() {
    disk.refuseWrites();
  }

  /** Has other programs take all the free space, or give it back. */
  public void setFull(boolean full) {
    disk.setFull(full);
  }

  /** Until the cluster is verified, no transfer on this node ends. */
  public void hang() {
    disk.hang();
  }

  SimulatedDisk disk() {
    return disk;
  }

  @Override
  public String toString() {
    return host;
  }
}
