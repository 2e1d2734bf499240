package io.hdfsentropy.placement;

import org.apache.hadoop.hdfs.server.blockmanagement.EntropyDefaultBridge;

/**
 * Hadoop's default placement, with nodes weighted by their disks. Every rack, storage and health
 * rule stays Hadoop's. Name it in {@code dfs.block.replicator.classname}.
 */
public final class EntropyPlacementPolicy extends EntropyDefaultBridge {
  public EntropyPlacementPolicy() {
    super(new WeightedChooser());
  }
}
