package io.hdfsentropy.balancer.plan;

import static java.util.Objects.requireNonNull;

import io.hdfsentropy.core.model.Replica;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.protocol.BlockType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicies;
import org.apache.hadoop.net.NetworkTopology;

/** Asks the cluster's own placement policies whether a move is allowed. */
final class PlacementRules {
  private final BlockPlacementPolicies policies;
  private final Map<String, DatanodeInfo> nodes;

  PlacementRules(Configuration conf, Map<String, DatanodeInfo> nodes) {
    this.nodes = nodes;
    NetworkTopology topology = NetworkTopology.getInstance(conf);
    nodes.values().stream().filter(DatanodeInfo::isInService).forEach(topology::add);
    policies = new BlockPlacementPolicies(conf, null, topology, null);
  }

  boolean allow(Replica replica, DatanodeInfo target) {
    if (replica.holders().contains(target.getDatanodeUuid())) {
      return false;
    }
    // A replica on a node that is leaving must not make its rack look covered.
    List<DatanodeInfo> lasting =
        replica.holders().stream()
            .map(nodes::get)
            .filter(DatanodeInfo::isInService)
            .collect(Collectors.toCollection(ArrayList::new));
    lasting.add(target);
    DatanodeInfo source = requireNonNull(nodes.get(replica.source()));
    BlockType type = replica.isStriped() ? BlockType.STRIPED : BlockType.CONTIGUOUS;
    return policies.getPolicy(type).isMovable(lasting, source, target)
        && !(replica.isStriped() && crowdsARack(source, target, lasting));
  }

  /** Hadoop counts only a group's racks, but losing a rack with too many parts loses the group. */
  private static boolean crowdsARack(
      DatanodeInfo source, DatanodeInfo target, List<DatanodeInfo> withTarget) {
    return countOnRackOf(target, withTarget) > countOnRackOf(source, withTarget);
  }

  private static long countOnRackOf(DatanodeInfo node, List<DatanodeInfo> nodes) {
    return nodes.stream()
        .filter(other -> other.getNetworkLocation().equals(node.getNetworkLocation()))
        .count();
  }
}
