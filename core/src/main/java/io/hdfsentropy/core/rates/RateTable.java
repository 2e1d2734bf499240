package io.hdfsentropy.core.rates;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import io.hdfsentropy.core.model.NodeAddress;
import io.hdfsentropy.core.model.ReliabilityModel;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The contents of a disks file, ready to describe a cluster's nodes. Thread-safe. */
public final class RateTable {
  /** Describes no node; stands for a missing file. */
  public static final RateTable EMPTY =
      new RateTable(ImmutableList.of(), ImmutableList.of(), "", ReliabilityModel.OFF);

  private static final int MAX_REMEMBERED_MATCHES = 100_000;

  private final ImmutableList<RateRow> rows;
  private final String fingerprint;
  private final ReliabilityModel model;
  private final ImmutableList<String> ignoredColumns;
  private final LoadingCache<Map.Entry<NodeAddress, String>, Optional<RateRow>> matches;

  public RateTable(
      List<RateRow> rows,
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

  public ImmutableList<RateRow> rows() {
    return rows;
  }

  /** The SHA-256 of the file; empty if there is none. */
  public String fingerprint() {
    return fingerprint;
  }

  /** The model by which every row was read. */
  public ReliabilityModel model() {
    return model;
  }

  public Optional<RateRow> rowFor(NodeAddress node, String storageType) {
    return matches.getUnchecked(Maps.immutableEntry(node, storageType));
  }

  /** Headers that mean nothing here. Worth showing, as one may be a misspelling. */
  public ImmutableList<String> ignoredColumns() {
    return ignoredColumns;
  }

  /** Matches the nodes that the previous table knew, so that an RPC handler finds them cached. */
  void warmFrom(RateTable previous) {
    previous.matches.asMap().keySet().forEach(matches::refresh);
  }
}
