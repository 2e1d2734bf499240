package io.hdfsentropy.balancer;

import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** What the storage types share while blocks are moved under one plan. */
final class PassContext {
  final BalanceJob job;
  final BalancerLock lock;
  final Pacing pacing;
  final ClusterSnapshot snapshot;
  final Tally tally;
  final NodeSlots slots;
  final NodeHealth health;
  final MovedBlocks moved = new MovedBlocks();

  private boolean wasHeldBack;

  PassContext(RunContext run, ClusterSnapshot snapshot) {
    this.job = run.job;
    this.lock = run.lock;
    this.pacing = run.pacing;
    this.snapshot = snapshot;
    this.tally = run.tally;
    this.slots = new NodeSlots(snapshot, job.limits);
    this.health = new NodeHealth(job.limits.heartbeat);
  }

  boolean isFree(DatanodeInfo node) {
    if (!slots.isFree(node) || health.isResting(node)) {
      return false;
    }
    if (!pacing.admits(node)) {
      wasHeldBack = true;
      return false;
    }
    return true;
  }

  void beginChoosing() {
    wasHeldBack = false;
  }

  /** Whether the pace ruled out a node the last time that moves were chosen. */
  boolean wasHeldBack() {
    return wasHeldBack;
  }
}
