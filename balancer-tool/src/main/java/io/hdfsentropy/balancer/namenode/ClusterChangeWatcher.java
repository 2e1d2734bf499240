package io.hdfsentropy.balancer.namenode;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.balancer.options.BalancerLimits;
import io.hdfsentropy.core.balance.RecoveryPause;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.util.Time;

/** Notices when the cluster has more urgent things to do, or is no longer the one planned for. */
public final class ClusterChangeWatcher {
  private final Nameservice nameservice;
  private final Duration interval;
  private final RecoveryPause pause;
  private final Stopwatch sinceLastCheck = Stopwatch.createStarted();
  private long plannedCapacityBytes;
  private long smallestNodeBytes;
  private boolean planIsVoid;

  public ClusterChangeWatcher(Nameservice nameservice, BalancerLimits limits, int nodeCount) {
    this.nameservice = nameservice;
    this.interval = limits.heartbeat;
    this.pause = new RecoveryPause(nodeCount, limits.patience);
  }

  public boolean isRecovering() throws IOException {
    KerberosLogin.renewIfDue();
    long queued = nameservice.blocksToRecover();
    // A decommission fills the queue for days, but puts no data at risk.
    long lost = queued == 0 ? 0 : Math.max(0, queued - nameservice.leavingReplicas());
    return pause.shouldPause(lost, Time.monotonicNow());
  }

  public void startWatching(Collection<DatanodeInfo> plannedNodes) throws IOException {
    plannedCapacityBytes = nameservice.capacityBytes();
    smallestNodeBytes =
        plannedNodes.stream()
            .mapToLong(DatanodeInfo::getCapacity)
            .filter(bytes -> bytes > 0)
            .min()
            .orElse(0);
    planIsVoid = false;
  }

  /** Asks the NameNode at most once a heartbeat. */
  public void check() throws IOException {
    if (!planIsVoid && sinceLastCheck.elapsed().compareTo(interval) >= 0) {
      sinceLastCheck.reset().start();
      planIsVoid =
          isRecovering()
              || Math.abs(nameservice.capacityBytes() - plannedCapacityBytes)
                  > smallestNodeBytes / 2;
    }
  }

  public boolean isPlanVoid() {
    return planIsVoid;
  }
}
