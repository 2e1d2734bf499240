package io.hdfsentropy.balancer;

import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;

/** What the storage types share while blocks are moved under one plan. */
final class PassContext {
  final BalanceJob job;
  final NameNodeConnector connector;
  final ClusterSnapshot snapshot;
  final Tally tally;
  final PlacementRules rules;
  final NodeSlots slots;
  final NodeHealth health;
  final MovedBlocks moved = new MovedBlocks();

  PassContext(BalanceJob job, NameNodeConnector connector, ClusterSnapshot snapshot, Tally tally) {
    this.job = job;
    this.connector = connector;
    this.snapshot = snapshot;
    this.tally = tally;
    this.rules = new PlacementRules(job.conf, snapshot.nodes().values());
    this.slots = new NodeSlots(snapshot.plans(), job.limits.maxMovesPerNode);
    this.health = new NodeHealth(job.limits.heartbeat);
  }

  boolean isFree(DatanodeInfo node) {
    return slots.isFree(node) && !health.isResting(node);
  }
}
