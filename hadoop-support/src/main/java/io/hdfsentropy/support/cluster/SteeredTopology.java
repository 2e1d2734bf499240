package io.hdfsentropy.support.cluster;

import java.util.OptionalDouble;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** What the monitor asks of a topology that steers reads. */
public interface SteeredTopology {
  /** How often a fault has left the order to Hadoop. */
  long faultCount();

  /**
   * The blocks that readers on other machines are thought to have read from the node up to its last
   * heartbeat. Empty if its reads are not steered.
   */
  OptionalDouble remoteReadsOn(DatanodeInfo node);
}
