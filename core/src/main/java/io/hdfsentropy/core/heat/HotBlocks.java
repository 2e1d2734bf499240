package io.hdfsentropy.core.heat;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.NodeUsage;
import io.hdfsentropy.core.model.Replica;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The blocks whose heat has lasted, as the active NameNode's monitor knows them. */
public final class HotBlocks {
  public static final HotBlocks NONE = new HotBlocks(0);

  private final Table<Long, String, Replica> replicas = HashBasedTable.create();
  private final Map<Long, Double> readsPerReplica = new HashMap<>();
  private final double otherBytes;

  /** The other bytes are those that are read in a period from blocks that are not listed. */
  public HotBlocks(double otherBytes) {
    this.otherBytes = otherBytes;
  }

  /** Adds a replica that serves this many reads in a period. */
  public void add(Replica replica, double reads) {
    replicas.put(replica.blockId(), replica.source(), replica);
    readsPerReplica.put(replica.blockId(), reads);
  }

  public Set<Long> ids() {
    return Collections.unmodifiableSet(readsPerReplica.keySet());
  }

  /** Marks these blocks as kept. Their reads still count towards their nodes' loads. */
  public void keep(Set<Long> ids) {
    ids.forEach(id -> replicas.row(id).replaceAll((node, replica) -> replica.kept()));
  }

  public int count() {
    return readsPerReplica.size();
  }

  /** The request load of one storage type's nodes, in a cluster that stores this many bytes. */
  public RequestLedger ledger(List<NodeStorage> group, long storedBytes, double tolerance) {
    List<NodeUsage> nodes = new ArrayList<>();
    for (NodeStorage storage : group) {

      // Nodes without a rate count as equally fast here, although their data follows capacity.
      nodes.add(storage.usage().withRate(storage.rate().weightedRate()));
    }
    List<HotReplica> hot = new ArrayList<>();
    replicas.values().stream()
        .filter(replica -> replica.storageType().equals(group.get(0).storageType()))
        .forEach(replica -> heatOf(replica).ifPresent(hot::add));
    return new RequestLedger(nodes, hot, otherBytes / Math.max(1, storedBytes), tolerance);
  }

  /** Returns the replica with its reads; empty if it is not hot. */
  public Optional<HotReplica> heatOf(Replica replica) {
    return Optional.ofNullable(readsPerReplica.get(replica.groupId()))
        .map(reads -> HotReplica.of(replica.groupId(), replica.source(), replica.bytes(), reads));
  }

  public Replica toReplica(HotReplica hot) {
    return requireNonNull(replicas.get(hot.blockId(), hot.node()));
  }
}
