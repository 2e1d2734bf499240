package io.hdfsentropy.simulator;

import io.hdfsentropy.core.recovery.LostReplica;
import java.util.List;
import java.util.Map;

/** A block that lacks a replica, as the monitor's CopyDispatcher describes it to the planner. */
record LostBlock(
    List<Node> sources, List<Node> futureHolders, CopiesInFlight copies, Map<String, Long> room)
    implements LostReplica<Node> {
  LostBlock(Block block, CopiesInFlight copies, Map<String, Long> room) {
    this(block.holders, copies.futureHolders(block), copies, room);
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
    return room.getOrDefault(target.name, 0L) - copies.bytesComingTo(target) >= Block.BYTES
        && RackRule.allowsCopy(futureHolders, target);
  }
}
