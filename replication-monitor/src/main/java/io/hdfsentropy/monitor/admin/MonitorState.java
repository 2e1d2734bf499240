package io.hdfsentropy.monitor.admin;

import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.core.recovery.CopyOutcome;
import io.hdfsentropy.core.recovery.Workload;
import io.hdfsentropy.core.recovery.progress.RecoveryProgress;
import io.hdfsentropy.core.recovery.progress.RecoveryState;
import io.hdfsentropy.monitor.heat.HeatTracker;
import io.hdfsentropy.monitor.peers.HeatExchange;
import io.hdfsentropy.monitor.recovery.RecoveryLoop;
import io.hdfsentropy.monitor.reports.ReportReceiver;
import io.hdfsentropy.support.cluster.BalancerPresence;
import io.hdfsentropy.support.cluster.NameNodeRates;
import io.hdfsentropy.support.cluster.SteeredTopology;
import io.hdfsentropy.support.runtime.FaultLog;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyPolicyHooks;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.net.NetworkTopology;

/** What the monitor's threads have found, for any thread to read without waiting for them. */
public final class MonitorState {
  final HeatTracker heat;
  final HeatExchange exchange;
  public final BalanceWatcher balance;
  public final AvoidedDiskWatcher avoidedDisks;
  public final PartSwitches parts;
  final NameNodeRates rates;
  final BalancerPresence balancer;
  final ReportReceiver reports;

  private final BlockManager blockManager;
  private final Optional<RecoveryLoop> recovery;
  private final FaultLog backgroundFaults;

  /** The recovery loop is absent if it could not start on this release of Hadoop. */
  public MonitorState(
      FSNamesystem namesystem,
      Configuration conf,
      NameNodeRates rates,
      ReportReceiver reports,
      HeatTracker heat,
      HeatExchange exchange,
      Optional<RecoveryLoop> recovery,
      FaultLog backgroundFaults) {
    this.blockManager = namesystem.getBlockManager();
    this.rates = rates;
    this.balancer = BalancerPresence.of(blockManager.getDatanodeManager().getNetworkTopology());
    this.reports = reports;
    this.heat = heat;
    this.exchange = exchange;
    this.recovery = recovery;
    this.backgroundFaults = backgroundFaults;
    this.parts = new PartSwitches(blockManager, conf, recovery.isPresent());
    this.avoidedDisks =
        new AvoidedDiskWatcher(blockManager.getDatanodeManager(), rates.measurements);
    this.balance =
        new BalanceWatcher(
            namesystem,
            conf,
            rates,
            (node, limits) ->
                recovery
                    .map(loop -> loop.workloadOf(node, limits))
                    .orElseGet(() -> new Workload(limits, node.getXceiverCount(), 0, 0, 0)));
  }

  public RecoveryProgress progress() {
    return recovery
        .map(RecoveryLoop::progress)
        .orElseGet(() -> RecoveryProgress.of(RecoveryState.FALLEN_BACK));
  }

  /** The load of each node that reports its disks, by its ID. */
  public ImmutableMap<String, NodeLoad> loads() {
    return rates.measurements.loads(System.nanoTime());
  }

  long attempts(CopyOutcome outcome) {
    return recovery.map(loop -> loop.attempts(outcome)).orElse(0L);
  }

  long decodesOrdered() {
    return recovery.map(RecoveryLoop::decodesOrdered).orElse(0L);
  }

  /** How often a fault has made each part leave a decision to Hadoop, or skip a round. */
  ImmutableMap<String, Long> fallBacks() {

    NetworkTopology topology = blockManager.getDatanodeManager().getNetworkTopology();
    return ImmutableMap.of(
        "placement",
        faultsOf(blockManager.getBlockPlacementPolicy())
            + faultsOf(blockManager.getStriptedBlockPlacementPolicy()),
        "readSteering",
        topology instanceof SteeredTopology ? ((SteeredTopology) topology).faultCount() : 0L,
        "recovery",
        recovery.map(RecoveryLoop::fallBacks).orElse(1L),
        "background",
        backgroundFaults.count());
  }

  private static long faultsOf(BlockPlacementPolicy policy) {
    return policy instanceof EntropyPolicyHooks.Advised
        ? ((EntropyPolicyHooks.Advised) policy).faultCount()
        : 0;
  }
}
