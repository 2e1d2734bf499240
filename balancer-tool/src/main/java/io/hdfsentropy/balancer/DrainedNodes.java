package io.hdfsentropy.balancer;

import io.hdfsentropy.cluster.GroupMember;
import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.balance.NodeUsage;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/**
 * The nodes of weight 0. They are judged by their blocks, since their bytes do not tell a few small
 * blocks from the empty directories that a DataNode counts too.
 */
final class DrainedNodes {
  private final Set<DatanodeInfo> whollyDrained = new HashSet<>();

  /** The NameNode counts blocks by node, so a node that keeps a storage type is left out. */
  DrainedNodes(List<StorageGroup> groups) {
    Set<DatanodeInfo> inUse = new HashSet<>();
    for (StorageGroup group : groups) {
      group
          .members()
          .forEach(
              member ->
                  (member.usage().drained() && group.type().isMovable() ? whollyDrained : inUse)
                      .add(member.node()));
    }
    whollyDrained.removeAll(inUse);
  }

  boolean hasBlocksLeft(DatanodeInfo node) {
    return whollyDrained.contains(node) && node.getNumBlocks() > 0;
  }

  NodeUsage usageOf(GroupMember member) {
    NodeUsage usage = member.usage();
    if (!whollyDrained.contains(member.node())) {
      return usage;
    }
    return usage.withUsedBytes(hasBlocksLeft(member.node()) ? usage.usedBytes() : 0);
  }
}
