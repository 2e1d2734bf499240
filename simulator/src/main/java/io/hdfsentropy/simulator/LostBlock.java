package io.hdfsentropy.simulator;

import io.hdfsentropy.core.recovery.LostReplica;
import java.util.List;

/** A block that lacks a replica, as the monitor's CopyDispatcher describes it to the planner. */
record LostBlock(List<Node> sources, List<Node> futureHolders, CopiesInFlight copies)
    implements LostReplica<Node> {
  LostBlock(Block block, CopiesInFlight copies) {
    this(block.holders, copies.futureHolders(block), copies);
  }

  @Override
  public boolean isLastReplica() {
    return futureHolders.size() == 1;
  }

  @Override
  public boolean isLeaving(Node source) {
    return false;
  }

  @Override
  public boolean accepts(Node source, Node target) {
    return target.reportedUsage().roomBytes() - copies.bytesComingTo(target) >= Block.BYTES
        && RackRule.allowsCopy(futureHolders, target);
  }
}
