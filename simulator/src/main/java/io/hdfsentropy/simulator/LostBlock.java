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
  public boolean isAtRisk() {
    return futureHolders.size() == 1;
  }

  @Override
  public boolean canSend(Node source) {
    return true;
  }

  @Override
  public boolean hasReplicaOffRackOf(Node source) {
    return futureHolders.stream().anyMatch(holder -> !holder.rack.equals(source.rack));
  }

  @Override
  public boolean accepts(Node source, Node target) {
    return target.reported().usage().roomBytes() - copies.bytesComingTo(target) >= Block.BYTES
        && RackRule.allowsCopy(futureHolders, target);
  }
}
