package io.hdfsentropy.placement;

import org.apache.hadoop.hdfs.server.blockmanagement.EntropyUpgradeDomainBridge;

/**
 * Hadoop's placement with upgrade domains, with nodes weighted by their disks. Name it in {@code
 * dfs.block.replicator.classname}.
 */
public final class EntropyUpgradeDomainPolicy extends EntropyUpgradeDomainBridge {
  public EntropyUpgradeDomainPolicy() {
    super(new WeightedChooser());
  }
}
