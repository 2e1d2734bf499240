package io.hdfsentropy.core.rates;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeAddress;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;

/** All that is known of the nodes' rates at one moment. Only this class gives nodes rates. */
public final class RateSnapshot {
  public static final RateSnapshot EMPTY = new RateSnapshot(0, RateTable.EMPTY, ImmutableMap.of());

  /** The version rises with each disks file of one source. */
  public final long version;

  public final RateTable disksFile;

  /** What the DataNodes have measured, by their IDs. */
  public final ImmutableMap<String, MeasuredNode> measured;

  private RateSnapshot(
      long version, RateTable disksFile, ImmutableMap<String, MeasuredNode> measured) {
    this.version = version;
    this.disksFile = disksFile;
    this.measured = measured;
  }

  /** The snapshot that follows this one when the disks file has been read. */
  public RateSnapshot next(RateTable newDisksFile) {
    newDisksFile.warmFrom(disksFile);
    return new RateSnapshot(version + 1, newDisksFile, measured);
  }

  public RateSnapshot with(ImmutableMap<String, MeasuredNode> newMeasured) {
    return new RateSnapshot(version, disksFile, newMeasured);
  }

  public boolean isEmpty() {
    return disksFile.rowCount() == 0 && measured.isEmpty();
  }

  /**
   * Sorts the nodes' disks by storage type and gives them their rates: the disks file's, or else
   * the measured one. A node with neither gets the medians of the nodes in service that have one.
   * If none has, its rate is unknown. A disk that is failing or drained counts as pulled already.
   */
  public ImmutableListMultimap<String, NodeStorage> storagesByType(
      Collection<ClusterNode> nodes, double maxFullness, LocalDate today) {
    ListMultimap<String, NodeStorage> byType = MultimapBuilder.treeKeys().arrayListValues().build();
    for (ClusterNode node : nodes) {
      NodeAddress address = node.address();
      Multimaps.asMap(Multimaps.index(node.disks(), Disk::storageType))
          .forEach(
              (type, disks) -> {
                NodeRate rate =
                    disksFile
                        .rowFor(address, type)
                        .map(row -> row.rateOn(today))
                        .orElse(NodeRate.UNKNOWN);
                MeasuredNode own = measured.get(node.id());
                byType.put(
                    type,
                    new NodeStorage(
                        node, disks, own == null ? rate : join(rate, own, disks), maxFullness));
              });
    }
    for (List<NodeStorage> group : Multimaps.asMap(byType).values()) {
      assumeMedians(group);
      group.replaceAll(storage -> without(DiskHealth::isLeaving, storage));
    }
    return ImmutableListMultimap.copyOf(byType);
  }

  /**
   * The storage as far as new blocks go, which is without its slow disks too. The balancer's
   * targets ignore slowness, or blocks would move away and back again.
   */
  public NodeStorage forNewBlocks(NodeStorage storage) {
    return without(DiskHealth::isAvoided, storage);
  }

  public DiskHealth healthOf(String nodeId, String diskId) {
    MeasuredNode node = measured.get(nodeId);
    return node == null ? DiskHealth.WELL : node.healthOf(diskId);
  }

  /** A storage that would have no disk left keeps them, and gets no share. */
  private NodeStorage without(Predicate<DiskHealth> isLeftOut, NodeStorage storage) {
    MeasuredNode node = measured.get(storage.node().id());
    if (node == null || node.avoidedDisks.isEmpty()) {
      return storage;
    }
    List<Disk> remaining =
        storage.disks().stream()
            .filter(disk -> !isLeftOut.test(node.healthOf(disk.id())))
            .collect(toImmutableList());
    return remaining.isEmpty()
        ? storage.closed()
        : storage.reducedTo(remaining, node.partOfRate(remaining, storage.disks()));
  }

  private void assumeMedians(List<NodeStorage> group) {
    List<NodeStorage> known =
        group.stream()
            .filter(storage -> storage.node().isInService() && storage.rate().isKnown())
            .collect(toImmutableList());
    if (!known.isEmpty() && known.size() < group.size()) {
      MedianRate median = new MedianRate(known, disksFile.model());
      group.replaceAll(
          storage -> storage.rate().isKnown() ? storage : storage.with(median.assumeFor(storage)));
    }
  }

  /** Whatever the row states wins, except that observed faults take the place of age. */
  private static NodeRate join(NodeRate stated, MeasuredNode node, List<Disk> disks) {
    NodeRate.Builder rate = stated.toBuilder();
    if (!stated.linkBytesPerSecond().isPresent()) {
      node.linkBytesPerSecond.ifPresent(rate::linkBytesPerSecond);
    }
    node.totalOf(disks)
        .ifPresent(
            total -> {
              rate.measuredBytesPerSecond(total.bytesPerSecond)
                  .observedReliability(total.reliability);
              if (!stated.isKnown()) {
                rate.diskBytesPerSecond(total.bytesPerSecond).source(NodeRate.Source.MEASURED);
              }
            });
    return rate.build();
  }
}
