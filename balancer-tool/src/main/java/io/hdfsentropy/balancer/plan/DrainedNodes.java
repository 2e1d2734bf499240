package io.hdfsentropy.balancer.plan;

import static java.util.Objects.requireNonNull;

import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/**
 * The nodes of weight 0. They are judged by their blocks, since their bytes do not tell a few small
 * blocks from the empty directories that a DataNode counts too.
 */
final class DrainedNodes {
  private final Set<String> whollyDrained = new HashSet<>();
  private final Map<String, DatanodeInfo> nodes;

  /** The NameNode counts blocks by node, so a node that keeps a storage type is left out. */
  DrainedNodes(Collection<NodeStorage> storages, Map<String, DatanodeInfo> nodes) {
    this.nodes = nodes;
    Set<String> inUse = new HashSet<>();
    for (NodeStorage storage : storages) {
      boolean isDrained =
          storage.usage().drained() && StorageType.valueOf(storage.storageType()).isMovable();
      (isDrained ? whollyDrained : inUse).add(storage.node().id());
    }
    whollyDrained.removeAll(inUse);
  }

  boolean hasBlocksLeft(String node) {
    return whollyDrained.contains(node) && requireNonNull(nodes.get(node)).getNumBlocks() > 0;
  }

  NodeUsage usageOf(NodeStorage storage) {
    NodeUsage usage = storage.usage();
    return whollyDrained.contains(usage.id()) && !hasBlocksLeft(usage.id())
        ? usage.withUsedBytes(0)
        : usage;
  }
}
