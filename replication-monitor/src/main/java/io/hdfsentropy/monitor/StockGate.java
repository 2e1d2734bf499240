package io.hdfsentropy.monitor;

import io.hdfsentropy.cluster.FaultLog;
import io.hdfsentropy.core.recovery.HandOver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds Hadoop's own recovery back, but only for as long as the monitor keeps showing that it is
 * working. A monitor that stalls, fails or stops therefore needs to do nothing to let go.
 */
final class StockGate implements EntropyRecoveryBridge.Gate {
  private static final Logger LOG = LoggerFactory.getLogger(StockGate.class);
  private static final long HOLD_MILLIS = 5_000;

  private final HandOver<BlockInfo> handOver;
  private final FaultLog faults =
      new FaultLog(LOG, "Could not hand blocks over; Hadoop chose its own");
  private volatile long heldUntilMillis = Long.MIN_VALUE;

  StockGate(HandOver<BlockInfo> handOver) {
    this.handOver = handOver;
  }

  void hold() {
    heldUntilMillis = Time.monotonicNow() + HOLD_MILLIS;
  }

  void release() {
    heldUntilMillis = Long.MIN_VALUE;
  }

  boolean isHeld() {
    return Time.monotonicNow() < heldUntilMillis;
  }

  @Override
  public Optional<List<List<BlockInfo>>> workForStock(int count) {
    if (!isHeld()) {
      return Optional.empty();
    }
    try {
      List<List<BlockInfo>> byLevel = new ArrayList<>();
      for (int level = 0; level < EntropyRecoveryBridge.LEVELS; level++) {
        byLevel.add(new ArrayList<>());
      }
      handOver.take(count).forEach(entry -> byLevel.get(entry.level()).add(entry.block()));
      return Optional.of(byLevel);
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
      return Optional.empty();
    }
  }
}
