package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicy.NotEnoughReplicasException;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;
import org.jspecify.annotations.Nullable;

/**
 * The points at which a stock policy takes advice. Each stock policy needs a subclass of its own to
 * call them, in this package because some of what it overrides is package-private. Internal.
 */
public interface EntropyPolicyHooks {
  /** A stock policy that calls hooks. The monitor knows the policies only by this interface. */
  interface Advised {
    long faultCount();
  }

  /** The stock policy's choice of all targets. */
  interface StockChoice {
    Node run() throws NotEnoughReplicasException;
  }

  /** The stock policy's attempt to use one node. */
  interface StockAttempt {
    @Nullable DatanodeStorageInfo on(@Nullable Node node) throws NotEnoughReplicasException;
  }

  /** Hadoop keeps this figure package-private. */
  static long remainingBytes(DatanodeStorageInfo storage) {
    return storage.getRemaining();
  }

  /** How often a fault has left a choice to the stock policy. */
  long faultCount();

  /** The stats are null outside a NameNode. */
  void start(Configuration conf, @Nullable FSClusterStats stats, NetworkTopology topology);

  /** Returns a node for the policy to judge, or null if it should look in another scope. */
  @Nullable DatanodeDescriptor propose(
      String scope,
      @Nullable Collection<Node> excluded,
      StorageType type,
      Supplier<@Nullable DatanodeDescriptor> stock);

  /** Tries the writer's own node or a favoured one; returns null to pass it over. */
  @Nullable DatanodeStorageInfo tryRequested(
      @Nullable Node node,
      boolean favored,
      Set<Node> excluded,
      int maxPerRack,
      Map<StorageType, Integer> types,
      StockAttempt stock)
      throws NotEnoughReplicasException;

  /** Returns the node whose rack stock would like for the next replica, or null for any rack. */
  @Nullable Node neighbourToJoin(
      @Nullable Node neighbour, boolean firstReplica, Set<Node> excluded, Set<StorageType> types);

  /**
   * Returns the writer, or a stand-in for one outside the cluster: a node in the rack that should
   * hold the lone replica, when the next two will share another.
   */
  @Nullable Node writerFor(
      @Nullable Node writer, int count, List<DatanodeStorageInfo> results, Set<StorageType> types);

  /** Runs stock's choice, and counts the targets that it adds to the results. */
  Node countChosen(List<DatanodeStorageInfo> results, StockChoice stock)
      throws NotEnoughReplicasException;

  /** Whether a node can bear its load although stock, which goes by the mean, finds it busy. */
  boolean canBearItsLoad(DatanodeDescriptor node, double loadFactor);

  /** Narrows the replicas that the rack rules allow to be deleted; stock picks among the rest. */
  Collection<DatanodeStorageInfo> narrowSurplus(
      Collection<DatanodeStorageInfo> deletable, long toleratedSilenceMillis);
}
