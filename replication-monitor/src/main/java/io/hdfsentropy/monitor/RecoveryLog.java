package io.hdfsentropy.monitor;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.Multiset;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the operator how a recovery is going, and why blocks were skipped. */
final class RecoveryLog {
  private static final Logger LOG = LoggerFactory.getLogger(RecoveryLog.class);
  private static final long LINE_INTERVAL_MILLIS = 60_000;

  private final Multiset<Attempt> sinceLastLine = EnumMultiset.create(Attempt.class);
  private long nextLineAtMillis = Long.MIN_VALUE;
  private boolean recovering;

  void count(Attempt attempt) {
    sinceLastLine.add(attempt);
  }

  void progress(int queuedBlocks) {
    recovering = true;
    if (Time.monotonicNow() >= nextLineAtMillis) {
      nextLineAtMillis = Time.monotonicNow() + LINE_INTERVAL_MILLIS;
      LOG.info(
          "{} blocks wait for a copy; attempts since the last line: {}",
          queuedBlocks,
          sinceLastLine);
      sinceLastLine.clear();
    }
  }

  void idle() {
    if (recovering) {
      recovering = false;
      LOG.info(
          "No block waits and no ordered copy runs; attempts since the last line: {}",
          sinceLastLine);
      sinceLastLine.clear();
    }
  }

  void standingAside(int bound) {
    LOG.warn(
        "{} blocks cannot be rebuilt along the ring; Hadoop's own recovery takes over until fewer"
            + " are queued",
        bound);
  }
}
