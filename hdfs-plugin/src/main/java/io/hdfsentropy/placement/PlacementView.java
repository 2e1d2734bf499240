package io.hdfsentropy.placement;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Ordering;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.placement.PlacementOptions;
import io.hdfsentropy.core.placement.TargetChooser;
import io.hdfsentropy.core.rates.RateSnapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyPolicyHooks;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.util.Time;

/** The cluster as placement saw it at one moment: a chooser for each storage type with rates. */
final class PlacementView {
  /** Leaves every choice to stock. */
  static final PlacementView STOCK =
      new PlacementView(new EnumMap<>(StorageType.class), RateSnapshot.EMPTY);

  private static final ImmutableList<Predicate<DiskHealth>> WORST_DISKS_FIRST =
      ImmutableList.of(DiskHealth::isLeaving, DiskHealth::isAvoided);

  /** The order in which stock deletes surplus replicas. */
  private static final Ordering<DatanodeStorageInfo> LEAST_SPACE_FIRST =
      Ordering.from(comparingLong(EntropyPolicyHooks::remainingBytes));

  private final Map<StorageType, TargetChooser<DatanodeDescriptor>> choosers;
  private final RateSnapshot rates;

  private PlacementView(
      Map<StorageType, TargetChooser<DatanodeDescriptor>> choosers, RateSnapshot rates) {
    this.rates = rates;
    this.choosers = choosers;
  }

  PlacementView next(
      ListMultimap<String, NodeStorage> storages,
      Map<String, DatanodeDescriptor> nodesById,
      PlacementOptions options,
      RateSnapshot newRates,
      boolean hasBalancer) {
    Map<StorageType, TargetChooser<DatanodeDescriptor>> next = new EnumMap<>(StorageType.class);
    for (String name : storages.keySet()) {
      StorageType type = StorageType.valueOf(name);
      TargetChooser.Nodes<DatanodeDescriptor> nodes =
          new TargetChooser.Nodes<DatanodeDescriptor>() {
            @Override
            public DatanodeDescriptor nodeOf(NodeStorage storage) {
              return requireNonNull(nodesById.get(storage.node().id()));
            }

            @Override
            public long lastHeartbeatMillis(DatanodeDescriptor node) {
              return node.getLastUpdateMonotonic();
            }

            @Override
            public int blocksScheduled(DatanodeDescriptor node) {
              return node.getBlocksScheduled(type);
            }

            @Override
            public boolean hasBalancer() {
              return hasBalancer;
            }
          };
      next.put(
          type,
          new TargetChooser<>(
              storages.get(name), nodes, options, Time.monotonicNow(), choosers.get(type)));
    }
    return new PlacementView(next, newRates);
  }

  /** Returns the type's chooser; empty if no node of this type has a known rate. */
  Optional<TargetChooser<DatanodeDescriptor>> chooser(StorageType type) {
    return Optional.ofNullable(choosers.get(type));
  }

  boolean hasRack(String rack) {
    return choosers.values().stream().anyMatch(chooser -> chooser.hasRack(rack));
  }

  /** A node with several types of storage is judged by the one that can bear least. */
  boolean canBear(DatanodeDescriptor node, double limitOfAverageNode) {
    return node.getXceiverCount()
        <= choosers.values().stream()
            .mapToDouble(chooser -> chooser.transferLimit(node, limitOfAverageNode))
            .filter(limit -> limit > 0)
            .min()
            .orElse(-1);
  }

  /** Takes note of a replica that has been placed, whoever chose its node. */
  void count(DatanodeStorageInfo target) {
    chooser(target.getStorageType())
        .ifPresent(chooser -> chooser.count(target.getDatanodeDescriptor()));
  }

  /** The storage types, each with its count, that stock must not take from a requested node. */
  Map<StorageType, Integer> refusedTypes(
      DatanodeDescriptor node,
      boolean favored,
      Predicate<Node> unusable,
      int maxPerRack,
      Map<StorageType, Integer> types) {
    // Other favoured nodes or types may give the block its racks, so one better node is enough.
    boolean oneIsEnough = favored || types.size() > 1;
    String rack = node.getNetworkLocation();
    ImmutableMap.Builder<StorageType, Integer> refused = ImmutableMap.builder();
    types.forEach(
        (type, count) -> {
          TargetChooser<DatanodeDescriptor> chooser = choosers.get(type);
          if (chooser != null
              && (chooser.displacesBetter(node, rack, oneIsEnough ? 1 : count, maxPerRack, unusable)
                  || (!favored
                      && chooser.writerYields(
                          node, rack, unusable, ThreadLocalRandom.current())))) {
            refused.put(type, count);
          }
        });
    return refused.buildOrThrow();
  }

  DatanodeDescriptor substituteFor(
      DatanodeDescriptor favored, Predicate<Node> unusable, Set<StorageType> types) {
    return types.stream()
        .map(choosers::get)
        .filter(Objects::nonNull)
        .findFirst()
        .map(
            chooser ->
                chooser.substituteFor(
                    favored, favored.getNetworkLocation(), unusable, ThreadLocalRandom.current()))
        .orElse(favored);
  }

  /**
   * Returns one replica per type with rates, counted as deleted, and all of any other type. A
   * replica on a sound disk stays while one on a sick or drained disk can go.
   */
  Collection<DatanodeStorageInfo> takeMostLoadedOfEachType(
      Collection<DatanodeStorageInfo> deletable) {
    List<DatanodeStorageInfo> taken = new ArrayList<>();
    Multimaps.index(deletable, DatanodeStorageInfo::getStorageType)
        .asMap()
        .forEach(
            (type, ofType) -> {
              Collection<DatanodeStorageInfo> storages = onTheWorstDisks(ofType);
              TargetChooser<DatanodeDescriptor> chooser = choosers.get(type);
              if (chooser == null) {
                taken.addAll(storages);
              } else {
                taken.add(
                    chooser.chooseSurplus(
                        LEAST_SPACE_FIRST.sortedCopy(storages),
                        DatanodeStorageInfo::getDatanodeDescriptor));
              }
            });
    return taken;
  }

  private Collection<DatanodeStorageInfo> onTheWorstDisks(
      Collection<DatanodeStorageInfo> storages) {
    for (Predicate<DiskHealth> isBad : WORST_DISKS_FIRST) {
      Collection<DatanodeStorageInfo> bad =
          Collections2.filter(
              storages,
              storage ->
                  isBad.test(
                      rates.healthOf(
                          storage.getDatanodeDescriptor().getDatanodeUuid(),
                          storage.getStorageID())));
      if (!bad.isEmpty()) {
        return bad;
      }
    }
    return storages;
  }
}
