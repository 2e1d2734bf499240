package io.hdfsentropy.core.disks;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.base.Suppliers;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import io.hdfsentropy.core.stats.Medians;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The contents of a disks file, ready to describe a cluster's nodes. Thread-safe. */
public final class DiskTable {
  /** Describes no node; stands for a missing file. */
  public static final DiskTable EMPTY =
      new DiskTable(ImmutableList.of(), ImmutableList.of(), "", ReliabilityModel.AGE);

  private static final int MAX_REMEMBERED_MATCHES = 100_000;

  private final ImmutableList<DiskRow> rows;
  private final String fingerprint;
  private final ReliabilityModel model;
  private final ImmutableList<String> ignoredColumns;
  private final LoadingCache<Map.Entry<NodeAddress, String>, Optional<DiskRow>> matches;

  DiskTable(
      List<DiskRow> rows,
      Collection<String> ignoredColumns,
      String fingerprint,
      ReliabilityModel model) {
    RowIndex index = new RowIndex(rows);
    this.rows = ImmutableList.copyOf(rows);
    this.fingerprint = fingerprint;
    this.model = model;
    this.ignoredColumns = ImmutableList.copyOf(ignoredColumns);
    this.matches =
        CacheBuilder.newBuilder()
            .maximumSize(MAX_REMEMBERED_MATCHES)
            .build(CacheLoader.from(key -> index.find(key.getKey(), key.getValue())));
  }

  public int rowCount() {
    return rows.size();
  }

  public ImmutableList<DiskRow> rows() {
    return rows;
  }

  /** The SHA-256 of the file; empty if there is none. */
  public String fingerprint() {
    return fingerprint;
  }

  /** That of every row. */
  public ReliabilityModel model() {
    return model;
  }

  public Optional<DiskRow> rowFor(NodeAddress node, String storageType) {
    return matches.getUnchecked(Maps.immutableEntry(node, storageType));
  }

  /** Headers that mean nothing here. Worth showing, as one may be a misspelling. */
  public ImmutableList<String> ignoredColumns() {
    return ignoredColumns;
  }

  /**
   * Describes each node's disks of one storage type, in the order given. A node that no row matches
   * gets the median rate and age of those that match. Empty if no node matches at all.
   */
  public Optional<ImmutableList<DiskSpec>> describe(
      List<NodeAddress> nodes, String storageType, LocalDate today) {
    List<Optional<DiskSpec>> found = new ArrayList<>(nodes.size());
    List<DiskSpec> matched = new ArrayList<>(nodes.size());
    for (NodeAddress node : nodes) {
      Optional<DiskSpec> disks = rowFor(node, storageType).map(row -> row.disksOn(today));
      found.add(disks);
      disks.ifPresent(matched::add);
    }
    if (matched.isEmpty()) {
      return Optional.empty();
    }
    Supplier<DiskSpec> typical = Suppliers.memoize(() -> typicalOf(matched));
    return Optional.of(
        found.stream().map(disks -> disks.orElseGet(typical)).collect(toImmutableList()));
  }

  /** Matches the nodes that the previous table knew, so that no caller in a hurry has to. */
  public void warmFrom(DiskTable previous) {
    previous.matches.asMap().keySet().forEach(matches::refresh);
  }

  private DiskSpec typicalOf(List<DiskSpec> disks) {
    return DiskSpec.builder()
        .bytesPerSecond(Medians.of(disks, DiskSpec::bytesPerSecond))
        .powerOnHours(Medians.of(disks, DiskSpec::powerOnHours))
        .lifeHours(Medians.of(disks, DiskSpec::lifeHours))
        .model(model)
        .assumed(true)
        .build();
  }
}
