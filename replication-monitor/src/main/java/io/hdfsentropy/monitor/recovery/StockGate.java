package io.hdfsentropy.monitor.recovery;

import io.hdfsentropy.core.recovery.HandOver;
import io.hdfsentropy.support.runtime.FaultLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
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
  private static final long RELEASED = Long.MIN_VALUE;

  private final HandOver<BlockInfo> handOver;
  private final FaultLog faults = new FaultLog(LOG, "Hadoop chose its own blocks to rebuild");
  private final AtomicLong heldUntilMillis = new AtomicLong(RELEASED);
  private final BooleanSupplier isPaused;
  private final StreamLimits streams;

  StockGate(HandOver<BlockInfo> handOver, BooleanSupplier isPaused, StreamLimits streams) {
    this.streams = streams;
    this.isPaused = isPaused;
    this.handOver = handOver;
  }

  void hold() {
    heldUntilMillis.set(Time.monotonicNow() + HOLD_MILLIS);
    if (isPaused()) {
      streams.restore();
    } else {
      streams.raise();
    }
  }

  void release() {
    heldUntilMillis.set(RELEASED);
    try {
      streams.restore();
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
    }
  }

  boolean isPaused() {
    return isPaused.getAsBoolean();
  }

  boolean isHeld() {
    return !isPaused() && Time.monotonicNow() < heldUntilMillis.get();
  }

  long fallBacks() {
    return faults.count();
  }

  @Override
  public Optional<List<List<BlockInfo>>> workForStock(int count, Predicate<BlockInfo> isQueued) {
    try {
      if (!isPaused()) {
        noticeStall();
      }
      if (!isHeld()) {
        streams.restore();
        return Optional.empty();
      }
      List<List<BlockInfo>> byLevel = new ArrayList<>();
      for (int level = 0; level < EntropyRecoveryBridge.LEVELS; level++) {
        byLevel.add(new ArrayList<>());
      }
      handOver
          .take(count, isQueued)
          .forEach(entry -> byLevel.get(entry.level()).add(entry.block()));
      return Optional.of(byLevel);
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
      return Optional.empty();
    }
  }

  private void noticeStall() {
    long until = heldUntilMillis.get();
    if (until != RELEASED
        && Time.monotonicNow() >= until
        && heldUntilMillis.compareAndSet(until, RELEASED)) {
      faults.record(
          new TimeoutException("The monitor has finished no round for " + HOLD_MILLIS + " ms"));
    }
  }
}
