package io.hdfsentropy.balancer;

import com.google.common.collect.Collections2;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.protocol.BlockType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicies;
import org.apache.hadoop.net.NetworkTopology;

/** Asks the cluster's own placement policies whether a move is allowed. */
final class PlacementRules {
  private final BlockPlacementPolicies policies;

  PlacementRules(Configuration conf, Collection<DatanodeInfo> nodes) {
    NetworkTopology topology = new NetworkTopology();
    nodes.stream().filter(DatanodeInfo::isInService).forEach(topology::add);
    policies = new BlockPlacementPolicies(conf, null, topology, null);
  }

  boolean allow(Replica replica, DatanodeInfo target) {
    if (replica.holders().contains(target)) {
      return false;
    }
    // A replica on a node that is leaving must not make its rack look covered.
    List<DatanodeInfo> lasting =
        new ArrayList<>(Collections2.filter(replica.holders(), DatanodeInfo::isInService));
    lasting.add(target);
    return policies.getPolicy(replica.blockType()).isMovable(lasting, replica.source(), target)
        && !crowdsARack(replica, lasting, target);
  }

  /** Hadoop counts only a group's racks, but losing a rack with too many parts loses the group. */
  private static boolean crowdsARack(
      Replica replica, List<DatanodeInfo> withTarget, DatanodeInfo target) {
    if (replica.blockType() != BlockType.STRIPED
        || target.getNetworkLocation().equals(replica.source().getNetworkLocation())) {
      return false;
    }
    return countOnRackOf(target, withTarget) > countOnRackOf(replica.source(), withTarget);
  }

  private static long countOnRackOf(DatanodeInfo node, List<DatanodeInfo> nodes) {
    return nodes.stream()
        .filter(other -> other.getNetworkLocation().equals(node.getNetworkLocation()))
        .count();
  }
}
