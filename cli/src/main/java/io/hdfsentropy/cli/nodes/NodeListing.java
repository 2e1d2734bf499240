package io.hdfsentropy.cli.nodes;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.NodeNames;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.rates.RateTable;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;

/** All that a NameNode, or a saved report, says of the DataNodes. */
@AutoValue
public abstract class NodeListing {
  /** The nodes that are live and in service. */
  public abstract ImmutableList<ClusterNode> nodes();

  /** The nodes that take no part in balancing. Their states say why. */
  public abstract ImmutableList<ClusterNode> leftOut();

  /** The DNS name of each address, where the report gives one. Rows never match by these. */
  public abstract ImmutableMap<String, String> dnsNames();

  /** When a saved report was made, in its own time zone, if it says. */
  public abstract Optional<String> asOf();

  /** What else is missing from the listing, in a sentence each. */
  public abstract ImmutableList<String> gaps();

  /** What the nodes have measured, by their IDs. A saved report has none of it. */
  public abstract ImmutableMap<String, MeasuredNode> measured();

  public static Builder builder() {
    return new AutoValue_NodeListing.Builder()
        .dnsNames(ImmutableMap.of())
        .measured(ImmutableMap.of());
  }

  public final NodeNames names() {
    return new NodeNames(Iterables.concat(nodes(), leftOut()));
  }

  public final ImmutableListMultimap<String, NodeStorage> storages(
      RateTable disksFile, double maxFullness) {
    return RateSnapshot.EMPTY
        .next(disksFile)
        .with(measured())
        .storagesByType(nodes(), maxFullness, LocalDate.now(ZoneOffset.UTC));
  }

  @AutoValue.Builder
  public abstract static class Builder {
    abstract ImmutableList.Builder<ClusterNode> nodesBuilder();

    abstract ImmutableList.Builder<ClusterNode> leftOutBuilder();

    public abstract ImmutableList.Builder<String> gapsBuilder();

    public abstract Builder dnsNames(Map<String, String> value);

    public abstract Builder measured(Map<String, MeasuredNode> value);

    public abstract Builder asOf(Optional<String> value);

    /** A node in service that can store nothing is left out too. */
    public final void add(ClusterNode node) {
      if (!node.isInService()) {
        leftOutBuilder().add(node);
      } else if (node.disks().stream().allMatch(disk -> disk.capacityBytes() == 0)) {
        leftOutBuilder().add(node.with(NodeState.NO_STORAGE, node.disks()));
      } else {
        nodesBuilder().add(node);
      }
    }

    public abstract NodeListing build();
  }
}
