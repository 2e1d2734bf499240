package io.hdfsentropy.support.cluster;

import io.hdfsentropy.core.reads.BlockSizes;
import java.util.OptionalDouble;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** What the monitor asks of a topology that steers reads. */
public interface SteeredTopology {
  /** How often a fault has left the order to Hadoop. */
  long faultCount();

  /** Tells the sizes of the blocks that the current RPC call is about to sort. */
  void expectSortsOf(BlockSizes sizes);

  /**
   * The blocks that readers on other machines are thought to have read from the node up to its last
   * heartbeat. Empty if its reads are not steered.
   */
  OptionalDouble remoteReadsOn(DatanodeInfo node);
}
