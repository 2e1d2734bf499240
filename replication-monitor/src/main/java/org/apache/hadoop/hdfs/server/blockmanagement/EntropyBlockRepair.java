package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.ArrayList;
import java.util.List;

/** A replicated block that lacks a copy. Internal. */
public final class EntropyBlockRepair extends EntropyRepair {
  private final List<DatanodeDescriptor> plannedSources = new ArrayList<>();

  EntropyBlockRepair(
      BlockManager blockManager, BlockPlacementPolicyDefault policy, EntropyBlockFacts facts) {
    super(blockManager, policy, facts);
  }

  public List<DatanodeDescriptor> sources() {
    return sources;
  }

  @Override
  public long bytes() {
    return facts.bytes;
  }

  @Override
  public boolean isAtRisk() {
    return facts.replication > 1 && sources.size() + facts.pending.size() <= 1;
  }

  @Override
  public void planCopyFrom(DatanodeDescriptor source) {
    plannedSources.add(source);
  }

  @Override
  void giveOrders(DatanodeStorageInfo[] targets) {
    for (int i = 0; i < targets.length; i++) {
      plannedSources
          .get(i)
          .addBlockToBeReplicated(facts.block, new DatanodeStorageInfo[] {targets[i]});
    }
  }
}
