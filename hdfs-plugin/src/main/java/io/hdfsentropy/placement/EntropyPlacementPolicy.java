package io.hdfsentropy.placement;

import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyPolicyBridge;
import org.apache.hadoop.hdfs.server.blockmanagement.FSClusterStats;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;
import org.jspecify.annotations.Nullable;

/**
 * Hadoop's default placement, with nodes weighted by the effective rate of their disks. Every rack,
 * storage and health rule stays Hadoop's. Name it in {@code dfs.block.replicator.classname}.
 */
public final class EntropyPlacementPolicy extends EntropyPolicyBridge.Default {
  private volatile WeightedChooser chooser = WeightedChooser.STOCK;

  @Override
  protected void start(
      Configuration conf, @Nullable FSClusterStats stats, NetworkTopology topology) {
    chooser = WeightedChooser.create(conf, stats, topology);
  }

  @Override
  protected @Nullable DatanodeDescriptor chooseDataNode(String scope, Collection<Node> excluded) {
    return chooser.choose(
        scope, excluded, StorageType.DEFAULT, () -> super.chooseDataNode(scope, excluded));
  }

  @Override
  protected @Nullable DatanodeDescriptor chooseDataNode(
      String scope, Collection<Node> excluded, StorageType type) {
    return chooser.choose(scope, excluded, type, () -> super.chooseDataNode(scope, excluded, type));
  }

  @Override
  protected @Nullable DatanodeStorageInfo chooseLocalStorage(
      Node writer,
      Set<Node> excluded,
      long blockBytes,
      int maxNodesPerRack,
      List<DatanodeStorageInfo> results,
      boolean avoidStaleNodes,
      EnumMap<StorageType, Integer> types)
      throws NotEnoughReplicasException {
    return chooser.shouldPassOver(writer, types.keySet())
        ? null
        : super.chooseLocalStorage(
            writer, excluded, blockBytes, maxNodesPerRack, results, avoidStaleNodes, types);
  }

  @Override
  protected Node chooseTargetInOrder(
      int count,
      Node writer,
      Set<Node> excluded,
      long blockBytes,
      int maxNodesPerRack,
      List<DatanodeStorageInfo> results,
      boolean avoidStaleNodes,
      boolean newBlock,
      EnumMap<StorageType, Integer> types)
      throws NotEnoughReplicasException {
    int known = results.size();
    try {
      return super.chooseTargetInOrder(
          count,
          writer,
          excluded,
          blockBytes,
          maxNodesPerRack,
          results,
          avoidStaleNodes,
          newBlock,
          types);
    } finally {
      chooser.count(results.subList(known, results.size()));
    }
  }
}
