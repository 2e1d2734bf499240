package io.hdfsentropy.monitor.recovery;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.AtomicLongMap;
import io.hdfsentropy.core.recovery.CopyOutcome;
import io.hdfsentropy.core.recovery.progress.RecoveryProgress;
import io.hdfsentropy.core.recovery.progress.RecoveryState;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts what became of the blocks, and tells the operator how a recovery is going. */
final class RecoveryLog {
  private static final Logger LOG = LoggerFactory.getLogger(RecoveryLog.class);
  private static final long LINE_INTERVAL_MILLIS = 60_000;

  private final AtomicLongMap<CopyOutcome> totals = AtomicLongMap.create();
  private final AtomicLong timesStoodAside = new AtomicLong();
  private final Multiset<CopyOutcome> sinceLastLine = EnumMultiset.create(CopyOutcome.class);
  private long nextLineAtMillis = Long.MIN_VALUE;

  /** Whether this recovery was logged. Only then is its end, or each new file might log one. */
  private boolean announced;

  void count(CopyOutcome attempt) {
    totals.incrementAndGet(attempt);
    sinceLastLine.add(attempt);
  }

  long total(CopyOutcome attempt) {
    return totals.get(attempt);
  }

  long timesStoodAside() {
    return timesStoodAside.get();
  }

  void report(RecoveryProgress progress) {
    if (progress.state() == RecoveryState.RECOVERING) {
      if (Time.monotonicNow() >= nextLineAtMillis) {
        announced = true;
        nextLineAtMillis = Time.monotonicNow() + LINE_INTERVAL_MILLIS;
        logLine(
            progress.queuedBlocks()
                + " blocks wait and "
                + progress.copyingBlocks()
                + " are being copied");
      }
    } else if (progress.state() == RecoveryState.IDLE && announced) {
      announced = false;
      logLine("No block waits and none is being copied");
    }
  }

  void standingAside(int bound) {
    timesStoodAside.incrementAndGet();
    LOG.warn(
        "{} blocks cannot be rebuilt now; Hadoop's own recovery takes over until fewer are queued",
        bound);
  }

  private void logLine(String state) {
    LOG.info("{}; attempts since the last line: {}", state, sinceLastLine);
    sinceLastLine.clear();
  }
}
