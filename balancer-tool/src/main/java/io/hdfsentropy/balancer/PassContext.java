package io.hdfsentropy.balancer;

import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;

/** What the storage types share while blocks are moved under one plan. */
final class PassContext {
  final NameNodeConnector connector;
  final BalancerLimits limits;
  final ClusterSnapshot snapshot;
  final Tally tally;
  final PlacementRules rules;
  final NodeSlots slots;
  final Set<Long> touchedBlocks = new HashSet<>();

  PassContext(
      NameNodeConnector connector, BalancerLimits limits, ClusterSnapshot snapshot, Tally tally) {
    this.connector = connector;
    this.limits = limits;
    this.snapshot = snapshot;
    this.tally = tally;
    this.rules = new PlacementRules(limits.conf, snapshot.nodes().values());
    this.slots = new NodeSlots(snapshot.plans(), limits.maxMovesPerNode);
  }
}
