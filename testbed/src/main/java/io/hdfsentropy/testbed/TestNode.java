package io.hdfsentropy.testbed;

import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;

/** A DataNode of a {@link TestCluster}. */
public final class TestNode {
  private final String host;
  private final String rack;
  private final String address;
  private final Network network;
  private final SimulatedDisks disks;

  TestNode(String host, String rack, Hardware hardware, DiskJournal journal, Network network) {
    this.host = host;
    this.rack = rack;
    this.address = network.attach(rack);
    this.network = network;
    this.disks = new SimulatedDisks(host, hardware, journal);
  }

  public String host() {
    return host;
  }

  public String rack() {
    return rack;
  }

  /** Its IP address. */
  public String address() {
    return address;
  }

  public Hardware hardware() {
    return disks.hardware();
  }

  /** From now on the node accepts no replica, though it goes on sending heartbeats. */
  public void refuseWrites() {
    disks.refuseWrites();
  }

  /** Has other programs take all the free space, or give it back. */
  public void setFull(boolean full) {
    disks.setFull(full);
  }

  /** Until the cluster is verified, no transfer on this node ends. */
  public void hang() {
    disks.hang();
  }

  /** The ailment lasts until {@link #heal}. */
  public void afflict(String storageId, DiskAilment ailment) {
    disks.afflict(storageId, ailment);
  }

  public void heal() {
    disks.heal();
  }

  /** The settings that put a DataNode on this node's address and disks. */
  Configuration settings() {
    Configuration conf = SimulatedDiskFactory.settingsFor(this);
    Stream.of(
            DFSConfigKeys.DFS_DATANODE_ADDRESS_KEY,
            DFSConfigKeys.DFS_DATANODE_IPC_ADDRESS_KEY,
            DFSConfigKeys.DFS_DATANODE_HTTP_ADDRESS_KEY,
            DFSConfigKeys.DFS_DATANODE_HTTPS_ADDRESS_KEY)
        .forEach(key -> conf.set(key, address + ":0"));
    BoundSocketFactory.bind(conf, address);
    return conf;
  }

  /** Counts the bytes of the transfer that the current thread serves. */
  LongConsumer trafficMeter() {
    return network.meterOfThisThread(address);
  }

  SimulatedDisks disks() {
    return disks;
  }

  @Override
  public String toString() {
    return host;
  }
}
