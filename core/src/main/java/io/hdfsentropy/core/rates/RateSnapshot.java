package io.hdfsentropy.core.rates;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeAddress;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.stats.Medians;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;

/** All that is known of the nodes' rates at one moment. Only this class gives nodes rates. */
public final class RateSnapshot {
  public static final RateSnapshot EMPTY = new RateSnapshot(0, RateTable.EMPTY);

  /** The version rises with each snapshot of one source. */
  public final long version;

  public final RateTable disksFile;

  private RateSnapshot(long version, RateTable disksFile) {
    this.version = version;
    this.disksFile = disksFile;
  }

  /** The snapshot that follows this one when the disks file has been read. */
  public RateSnapshot next(RateTable newDisksFile) {
    newDisksFile.warmFrom(disksFile);
    return new RateSnapshot(version + 1, newDisksFile);
  }

  /**
   * Sorts the nodes' disks by storage type and gives them their rates. A node that no row matches
   * gets the medians of the nodes in service that have one. If none has, its rate is unknown.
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
                byType.put(type, new NodeStorage(node, disks, rate, maxFullness));
              });
    }
    Multimaps.asMap(byType).values().forEach(this::assumeMedians);
    return ImmutableListMultimap.copyOf(byType);
  }

  private void assumeMedians(List<NodeStorage> group) {
    List<NodeRate> known =
        group.stream()
            .filter(storage -> storage.node().isInService() && storage.rate().isKnown())
            .map(NodeStorage::rate)
            .collect(toImmutableList());
    if (!known.isEmpty() && known.size() < group.size()) {
      NodeRate median =
          NodeRate.builder()
              .bytesPerSecond(Medians.of(known, NodeRate::bytesPerSecond))
              .powerOnHours(Medians.of(known, NodeRate::powerOnHours))
              .lifeHours(Medians.of(known, NodeRate::lifeHours))
              .model(disksFile.model())
              .source(NodeRate.Source.MEDIAN)
              .build();
      group.replaceAll(storage -> storage.rate().isKnown() ? storage : storage.with(median));
    }
  }
}
