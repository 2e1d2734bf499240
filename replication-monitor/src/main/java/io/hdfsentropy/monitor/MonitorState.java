package io.hdfsentropy.monitor;

import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.cluster.DisksWatcher;
import io.hdfsentropy.cluster.FaultLog;
import io.hdfsentropy.core.recovery.RecoveryProgress;
import io.hdfsentropy.core.recovery.RecoveryState;
import io.hdfsentropy.core.recovery.Workload;
import io.hdfsentropy.reads.ReadSteeringTopology;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyPolicyHooks;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.net.NetworkTopology;

/** What the monitor's threads have found, for any thread to read without waiting for them. */
final class MonitorState {
  final HeatTracker heat;
  final BalanceWatcher balance;
  final DisksWatcher disks;

  private final BlockManager blockManager;
  private final Optional<RecoveryLoop> recovery;
  private final FaultLog backgroundFaults;

  /** There is no recovery loop on a Hadoop that it could not start on. */
  MonitorState(
      FSNamesystem namesystem,
      Configuration conf,
      DisksWatcher disks,
      HeatTracker heat,
      Optional<RecoveryLoop> recovery,
      FaultLog backgroundFaults) {
    this.blockManager = namesystem.getBlockManager();
    this.disks = disks;
    this.heat = heat;
    this.recovery = recovery;
    this.backgroundFaults = backgroundFaults;
    this.balance =
        new BalanceWatcher(
            namesystem,
            conf,
            disks,
            (node, limits) ->
                recovery
                    .map(loop -> loop.workloadOf(node, limits))
                    .orElseGet(() -> new Workload(limits, node.getXceiverCount(), 0, 0, 0)));
  }

  RecoveryProgress progress() {
    return recovery
        .map(RecoveryLoop::progress)
        .orElseGet(() -> RecoveryProgress.builder(RecoveryState.FALLEN_BACK).build());
  }

  long attempts(Attempt outcome) {
    return recovery.map(loop -> loop.attempts(outcome)).orElse(0L);
  }

  /** How often a fault has made each part leave a decision to Hadoop, or skip a round. */
  ImmutableMap<String, Long> fallBacks() {
    NetworkTopology topology = blockManager.getDatanodeManager().getNetworkTopology();
    return ImmutableMap.of(
        "placement",
        faultsOf(blockManager.getBlockPlacementPolicy())
            + faultsOf(blockManager.getStriptedBlockPlacementPolicy()),
        "readSteering",
        topology instanceof ReadSteeringTopology
            ? ((ReadSteeringTopology) topology).faultCount()
            : 0L,
        "recovery",
        recovery.map(RecoveryLoop::fallBacks).orElse(1L),
        "background",
        backgroundFaults.count());
  }

  /** Returns whether there is a recovery loop to pause. */
  boolean setPaused(boolean paused) {
    recovery.ifPresent(loop -> loop.setPaused(paused));
    return recovery.isPresent();
  }

  private static long faultsOf(BlockPlacementPolicy policy) {
    return policy instanceof EntropyPolicyHooks.Advised
        ? ((EntropyPolicyHooks.Advised) policy).hooks().faultCount()
        : 0;
  }
}
