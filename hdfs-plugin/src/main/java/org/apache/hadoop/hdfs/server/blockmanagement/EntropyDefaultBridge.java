package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;
import org.jspecify.annotations.Nullable;

/** Hadoop's default policy with {@link EntropyPolicyHooks}. Internal. */
public abstract class EntropyDefaultBridge extends BlockPlacementPolicyDefault
    implements EntropyPolicyHooks.Advised {
  private final EntropyPolicyHooks hooks;

  protected EntropyDefaultBridge(EntropyPolicyHooks hooks) {
    this.hooks = hooks;
  }

  @Override
  public final long faultCount() {
    return hooks.faultCount();
  }

  @Override
  public final void initialize(
      Configuration conf, FSClusterStats stats, NetworkTopology topology, Host2NodesMap hosts) {
    super.initialize(conf, stats, topology, hosts);
    hooks.start(conf, stats, topology);
  }

  @Override
  protected final @Nullable DatanodeDescriptor chooseDataNode(
      String scope, Collection<Node> excluded) {
    return hooks.propose(
        scope, excluded, StorageType.DEFAULT, () -> super.chooseDataNode(scope, excluded));
  }

  @Override
  protected final @Nullable DatanodeDescriptor chooseDataNode(
      String scope, Collection<Node> excluded, StorageType type) {
    return hooks.propose(scope, excluded, type, () -> super.chooseDataNode(scope, excluded, type));
  }

  @Override
  protected final @Nullable DatanodeStorageInfo chooseLocalOrFavoredStorage(
      Node node,
      boolean favored,
      Set<Node> excluded,
      long blockBytes,
      int maxPerRack,
      List<DatanodeStorageInfo> results,
      boolean avoidStale,
      EnumMap<StorageType, Integer> types)
      throws NotEnoughReplicasException {
    return hooks.tryRequested(
        node,
        favored,
        excluded,
        maxPerRack,
        types,
        granted ->
            super.chooseLocalOrFavoredStorage(
                granted, favored, excluded, blockBytes, maxPerRack, results, avoidStale, types));
  }

  @Override
  protected final DatanodeStorageInfo chooseLocalRack(
      Node neighbour,
      Set<Node> excluded,
      long blockBytes,
      int maxPerRack,
      List<DatanodeStorageInfo> results,
      boolean avoidStale,
      EnumMap<StorageType, Integer> types)
      throws NotEnoughReplicasException {
    return super.chooseLocalRack(
        hooks.neighbourToJoin(neighbour, results.isEmpty(), excluded, types.keySet()),
        excluded,
        blockBytes,
        maxPerRack,
        results,
        avoidStale,
        types);
  }

  @Override
  protected final Node chooseTargetInOrder(
      int count,
      Node writer,
      Set<Node> excluded,
      long blockBytes,
      int maxPerRack,
      List<DatanodeStorageInfo> results,
      boolean avoidStale,
      boolean newBlock,
      EnumMap<StorageType, Integer> types)
      throws NotEnoughReplicasException {
    return hooks.countChosen(
        results,
        () ->
            super.chooseTargetInOrder(
                count,
                hooks.writerFor(writer, count, results, types.keySet()),
                excluded,
                blockBytes,
                maxPerRack,
                results,
                avoidStale,
                newBlock,
                types));
  }

  @Override
  final boolean excludeNodeByLoad(DatanodeDescriptor node) {
    return super.excludeNodeByLoad(node) && !hooks.canBearItsLoad(node, considerLoadFactor);
  }

  @Override
  protected final Collection<DatanodeStorageInfo> pickupReplicaSet(
      Collection<DatanodeStorageInfo> sharingARack,
      Collection<DatanodeStorageInfo> aloneOnARack,
      Map<String, List<DatanodeStorageInfo>> byRack) {
    return hooks.narrowSurplus(
        super.pickupReplicaSet(sharingARack, aloneOnARack, byRack),
        heartbeatInterval * tolerateHeartbeatMultiplier);
  }
}
