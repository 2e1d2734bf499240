package io.hdfsentropy.placement;

import io.hdfsentropy.cluster.GroupMember;
import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.placement.Candidate;
import io.hdfsentropy.core.placement.WriteRota;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.util.Time;
import org.jspecify.annotations.Nullable;

/**
 * The rota of one storage type. A node's report is up to a heartbeat old, and not equally old for
 * all nodes, so the blocks given out since are added to it. Otherwise heavy writing would look like
 * imbalance, and overfill nodes.
 */
final class GroupRota {
  final WriteRota<DatanodeDescriptor> rota;

  private final long madeAtMillis = Time.monotonicNow();
  private final IdentityHashMap<DatanodeDescriptor, Double> unreportedBlocks =
      new IdentityHashMap<>();

  GroupRota(StorageGroup group, long blockBytes, @Nullable GroupRota previous) {
    List<Candidate<DatanodeDescriptor>> candidates = new ArrayList<>();
    for (GroupMember member : group.members()) {
      DatanodeDescriptor node = (DatanodeDescriptor) member.node();
      double unreported = previous == null ? 0 : previous.givenSinceHeartbeat(node, madeAtMillis);
      unreportedBlocks.put(node, unreported);
      // Hadoop's own count covers slow writes, and those of other policies, but not finished ones.
      long comingBytes =
          (long) (Math.max(unreported, node.getBlocksScheduled(group.type())) * blockBytes);
      candidates.add(
          Candidate.of(
              node,
              node.getNetworkLocation(),
              member.usage().withUsedBytes(member.usage().usedBytes() + comingBytes)));
    }
    rota = new WriteRota<>(candidates, blockBytes, previous == null ? null : previous.rota);
  }

  /** Takes the blocks to have been given out evenly over this rota's life. */
  private double givenSinceHeartbeat(DatanodeDescriptor node, long nowMillis) {
    long heartbeatMillis = node.getLastUpdateMonotonic();
    if (heartbeatMillis <= madeAtMillis) {
      return unreportedBlocks.getOrDefault(node, 0.0) + rota.blocksGiven(node);
    }
    return (double) rota.blocksGiven(node)
        * Math.max(0, nowMillis - heartbeatMillis)
        / Math.max(1, nowMillis - madeAtMillis);
  }
}
