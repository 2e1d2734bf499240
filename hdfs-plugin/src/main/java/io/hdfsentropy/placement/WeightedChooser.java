package io.hdfsentropy.placement;

import com.google.common.annotations.VisibleForTesting;
import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.placement.RackScope;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicy.NotEnoughReplicasException;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyPolicyHooks;
import org.apache.hadoop.hdfs.server.blockmanagement.FSClusterStats;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.net.NodeBase;
import org.jspecify.annotations.Nullable;

/**
 * The weighted part that all three policies share. It only advises: the stock policy accepts or
 * rejects each node, and has the last word when the proposals run out or this code fails.
 */
final class WeightedChooser implements EntropyPolicyHooks {
  private static final int REPLICAS_THAT_PAIR_UP = 3;

  /** So many rejections mean that a rule wants a node that would be proposed last, or never. */
  private static final int MAX_REJECTIONS = 256;

  private final GuardedViews views;
  private volatile boolean loadIsJudgedByVolume;
  private volatile DoubleSupplier meanTransfers = () -> 0;

  WeightedChooser() {
    this(() -> PlacementView.STOCK);
  }

  @VisibleForTesting
  WeightedChooser(Supplier<PlacementView> views) {
    this.views = new GuardedViews(views);
  }

  @Override
  public void start(Configuration conf, @Nullable FSClusterStats stats, NetworkTopology topology) {
    // Balancer, Mover and fsck pass no stats. They only ask whether a placement is allowed.
    if (stats != null) {
      // A lambda, unlike a method reference, links where its faults are caught.
      meanTransfers = () -> stats.getInServiceXceiverAverage();
      loadIsJudgedByVolume =
          conf.getBoolean(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOADBYVOLUME_KEY, false);
      views.watch(topology, conf);
    }
  }

  @Override
  public @Nullable DatanodeDescriptor propose(
      String scope,
      @Nullable Collection<Node> excluded,
      StorageType type,
      Supplier<@Nullable DatanodeDescriptor> stock) {
    if (excluded != null && excluded.size() > MAX_REJECTIONS) {
      return stock.get();
    }
    // Stock's draw runs outside the guard: what it throws is not a fault of this code.
    return views
        .ask(
            view ->
                view.chooser(type)
                    .map(
                        chooser ->
                            chooser.propose(racksOf(scope), unusable(excluded), random(), stock))
                    .orElse(stock),
            stock)
        .get();
  }

  @Override
  public @Nullable DatanodeStorageInfo tryRequested(
      @Nullable Node node,
      boolean favored,
      Set<Node> excluded,
      int maxPerRack,
      Map<StorageType, Integer> types,
      StockAttempt stock)
      throws NotEnoughReplicasException {
    if (!(node instanceof DatanodeDescriptor)) {
      return stock.on(node);
    }
    DatanodeDescriptor requested = (DatanodeDescriptor) node;
    Map<StorageType, Integer> refused =
        views.ask(
            view -> view.refusedTypes(requested, favored, unusable(excluded), maxPerRack, types),
            ImmutableMap.of());
    DatanodeStorageInfo chosen;
    if (refused.size() < types.size()) {
      // Stock takes the first type that physically fits, so it must not see the refused ones.
      types.keySet().removeAll(refused.keySet());
      try {
        chosen = stock.on(requested);
      } finally {
        types.putAll(refused);
      }
    } else if (favored) {
      DatanodeDescriptor substitute =
          views.ask(
              view -> view.substituteFor(requested, unusable(excluded), types.keySet()), requested);
      chosen = stock.on(substitute);
    } else {
      chosen = null;
    }
    // Favoured nodes are the only ones that are chosen outside countChosen.
    if (favored && chosen != null) {
      views.tell(view -> view.count(chosen));
    }
    return chosen;
  }

  @Override
  public @Nullable Node neighbourToJoin(
      @Nullable Node neighbour, boolean firstReplica, Set<Node> excluded, Set<StorageType> types) {
    if (neighbour == null || types.size() != 1) {
      return neighbour;
    }
    StorageType type = types.iterator().next();
    String rack = neighbour.getNetworkLocation();
    boolean stays =
        views.ask(
            view ->
                view.chooser(type)
                    .map(
                        chooser ->
                            chooser.staysInRack(
                                rack, firstReplica, unusable(excluded), unusable(null), random()))
                    .orElse(true),
            /* stockAnswer= */ true);
    return stays ? neighbour : null;
  }

  @Override
  public @Nullable Node writerFor(
      @Nullable Node writer, int count, List<DatanodeStorageInfo> results, Set<StorageType> types) {
    if (count < REPLICAS_THAT_PAIR_UP || !results.isEmpty() || types.size() != 1) {
      return writer;
    }
    StorageType type = types.iterator().next();
    // A writer on one of the cluster's racks gives that rack the lone replica.
    Optional<String> rack =
        views.ask(
            view ->
                view.chooser(type)
                    .filter(chooser -> writer == null || !view.hasRack(writer.getNetworkLocation()))
                    .flatMap(chooser -> chooser.rackForLoneReplica(random())),
            Optional.empty());
    return rack.isPresent() ? new NodeBase("writer", rack.get()) : writer;
  }

  @Override
  public Node countChosen(List<DatanodeStorageInfo> results, StockChoice stock)
      throws NotEnoughReplicasException {
    int known = results.size();
    try {
      return stock.run();
    } finally {
      views.tell(
          view -> {
            for (int i = known; i < results.size(); i++) {
              view.count(results.get(i));
            }
          });
    }
  }

  @Override
  public boolean canBearItsLoad(DatanodeDescriptor node, double loadFactor) {
    return !loadIsJudgedByVolume
        && views.ask(
            view -> view.canBear(node, loadFactor * meanTransfers.getAsDouble()),
            /* stockAnswer= */ false);
  }

  @Override
  public Collection<DatanodeStorageInfo> narrowSurplus(
      Collection<DatanodeStorageInfo> deletable, long toleratedSilenceMillis) {
    // Stock deletes from a silent node first, as that replica may be lost already.
    if (deletable.stream()
        .anyMatch(storage -> storage.getDatanodeDescriptor().isStale(toleratedSilenceMillis))) {
      return deletable;
    }
    return views.askAtOnce(view -> view.takeMostLoadedOfEachType(deletable), deletable);
  }

  @VisibleForTesting
  PlacementView view() {
    return views.ask(view -> view, PlacementView.STOCK);
  }

  @Override
  public long faultCount() {
    return views.faultCount();
  }

  private static RackScope racksOf(String scope) {
    if (scope.equals(NodeBase.ROOT)) {
      return RackScope.ANYWHERE;
    }
    return scope.startsWith("~") ? RackScope.outside(scope.substring(1)) : RackScope.inside(scope);
  }

  /** A node loses its parent when it dies, which the view may not know yet. */
  private static Predicate<Node> unusable(@Nullable Collection<Node> excluded) {
    return node -> node.getParent() == null || (excluded != null && excluded.contains(node));
  }

  private static Random random() {
    return ThreadLocalRandom.current();
  }
}
