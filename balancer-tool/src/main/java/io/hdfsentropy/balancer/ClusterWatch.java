package io.hdfsentropy.balancer;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.core.balance.RecoveryPause;
import java.io.IOException;
import java.time.Duration;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.util.Time;

/** Notices when the cluster has more urgent things to do, or is no longer the one planned for. */
final class ClusterWatch {
  private final Nameservice nameservice;
  private final Duration interval;
  private final RecoveryPause pause;
  private final Stopwatch sinceLastLook = Stopwatch.createStarted();
  private long plannedCapacityBytes;
  private long smallestNodeBytes;
  private boolean planIsVoid;

  ClusterWatch(Nameservice nameservice, BalancerLimits limits, int nodeCount) {
    this.nameservice = nameservice;
    this.interval = limits.heartbeat;
    this.pause = new RecoveryPause(nodeCount, limits.patience);
  }

  boolean isRecovering() throws IOException {
    KerberosLogin.renewIfDue();
    long queued = nameservice.blocksToRecover();
    // A decommission fills the queue for days, but puts no data at risk.
    long lost = queued == 0 ? 0 : Math.max(0, queued - nameservice.leavingReplicas());
    return pause.shouldPause(lost, Time.monotonicNow());
  }

  void startWatching(ClusterSnapshot planned) throws IOException {
    plannedCapacityBytes = nameservice.capacityBytes();
    smallestNodeBytes =
        planned.nodes().values().stream()
            .mapToLong(DatanodeInfo::getCapacity)
            .filter(bytes -> bytes > 0)
            .min()
            .orElse(0);
    planIsVoid = false;
  }

  /** Asks the NameNode at most once a heartbeat. */
  void look() throws IOException {
    if (!planIsVoid && sinceLastLook.elapsed().compareTo(interval) >= 0) {
      sinceLastLook.reset().start();
      planIsVoid =
          isRecovering()
              || Math.abs(nameservice.capacityBytes() - plannedCapacityBytes)
                  > smallestNodeBytes / 2;
    }
  }

  boolean isPlanVoid() {
    return planIsVoid;
  }
}
