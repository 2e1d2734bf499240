package io.hdfsentropy.placement;

import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRackFaultTolerantBridge;

/**
 * Hadoop's placement over as many racks as possible, with nodes weighted by their disks. Name it in
 * {@code dfs.block.placement.ec.classname}.
 */
public final class EntropyRackFaultTolerantPolicy extends EntropyRackFaultTolerantBridge {
  public EntropyRackFaultTolerantPolicy() {
    super(new WeightedChooser());
  }
}
