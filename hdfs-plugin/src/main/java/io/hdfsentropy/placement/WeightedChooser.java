package io.hdfsentropy.placement;

import io.hdfsentropy.cluster.DisksWatcher;
import io.hdfsentropy.cluster.FaultLog;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.placement.RackScope;
import io.hdfsentropy.core.placement.WriteRota;
import io.hdfsentropy.settings.HadoopSettings;
import io.hdfsentropy.settings.Settings;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.FSClusterStats;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The weighted part of a placement policy. It only proposes nodes: the stock policy accepts or
 * rejects each, and has the last word when the proposals run out or this code fails.
 */
final class WeightedChooser {
  private static final Logger LOG = LoggerFactory.getLogger(WeightedChooser.class);
  private static final PlacementView STOCK_VIEW = new PlacementView(DiskTable.EMPTY, 0);

  /** Leaves every choice to stock. */
  static final WeightedChooser STOCK = new WeightedChooser(() -> STOCK_VIEW);

  private final Supplier<PlacementView> views;
  private final FaultLog faults = new FaultLog(LOG, "Placement fell back to stock");

  WeightedChooser(Supplier<PlacementView> views) {
    this.views = views;
  }

  static WeightedChooser create(
      Configuration conf, @Nullable FSClusterStats stats, NetworkTopology topology) {
    // Balancer and Mover pass no stats. They only ask whether a move is allowed.
    if (stats == null) {
      return STOCK;
    }
    try {
      return new WeightedChooser(
          new PlacementViews(
              topology,
              DisksWatcher.open(conf, "placement"),
              Settings.MAX_FULLNESS.getOrDefault(conf, LOG),
              HadoopSettings.blockBytes(conf)));
    } catch (RuntimeException | LinkageError e) {
      LOG.error("Could not start; placement is stock's", e);
      return STOCK;
    }
  }

  /** Returns null if the policy should look in another scope. */
  @Nullable DatanodeDescriptor choose(
      String scope,
      @Nullable Collection<Node> excluded,
      StorageType type,
      Supplier<@Nullable DatanodeDescriptor> stock) {
    try {
      WriteRota<DatanodeDescriptor> rota = views.get().rota(type);
      if (rota != null) {
        RackScope racks =
            scope.isEmpty()
                ? RackScope.ANYWHERE
                : scope.startsWith("~")
                    ? RackScope.outside(scope.substring(1))
                    : RackScope.inside(scope);
        // A node loses its parent when it dies, which the view may not know yet.
        Predicate<Node> unusable =
            node -> node.getParent() == null || (excluded != null && excluded.contains(node));
        Random random = ThreadLocalRandom.current();
        Optional<DatanodeDescriptor> node = rota.choose(racks, unusable, random);
        if (node.isPresent()) {
          return node.get();
        }
        // Stock only prefers a given rack, and tries the others next. Leaving a rack is a rule.
        if (racks.isInside() && rota.hasChoice(RackScope.outside(racks.rack()), unusable)) {
          return null;
        }
        node = rota.chooseDrained(racks, unusable, random);
        if (node.isPresent()) {
          return node.get();
        }
      }
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
    }
    return stock.get();
  }

  /** Whether the writer is a DataNode that is full or drained for all of these storage types. */
  boolean shouldPassOver(@Nullable Node writer, Set<StorageType> types) {
    if (!(writer instanceof DatanodeDescriptor)) {
      return false;
    }
    DatanodeDescriptor node = (DatanodeDescriptor) writer;
    try {
      PlacementView view = views.get();
      for (StorageType type : types) {
        WriteRota<DatanodeDescriptor> rota = view.rota(type);
        if (rota == null ? node.hasStorageType(type) : rota.takesWrites(node)) {
          return false;
        }
      }
      return true;
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
      return false;
    }
  }

  /** Counts the replicas that the policy accepted, the one on the writer's own node too. */
  void count(List<DatanodeStorageInfo> accepted) {
    try {
      PlacementView view = views.get();
      for (DatanodeStorageInfo storage : accepted) {
        WriteRota<DatanodeDescriptor> rota = view.rota(storage.getStorageType());
        if (rota != null) {
          rota.count(storage.getDatanodeDescriptor());
        }
      }
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
    }
  }

  long faultCount() {
    return faults.count();
  }
}
