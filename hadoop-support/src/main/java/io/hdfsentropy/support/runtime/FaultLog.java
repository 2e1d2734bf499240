package io.hdfsentropy.support.runtime;

import com.google.common.util.concurrent.RateLimiter;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;

/** Counts the faults after which a decision fell back to stock, and logs one a minute. */
public final class FaultLog {
  private static final double LINES_PER_SECOND = 1.0 / 60;

  private final Logger log;
  private final String consequence;
  private final RateLimiter lines = RateLimiter.create(LINES_PER_SECOND);
  private final AtomicLong count = new AtomicLong();

  public FaultLog(Logger log, String consequence) {
    this.log = log;
    this.consequence = consequence;
  }

  public void record(Throwable fault) {
    long soFar = count.incrementAndGet();
    if (lines.tryAcquire()) {
      log.error("{} ({} faults so far)", consequence, soFar, fault);
    }
  }

  public long count() {
    return count.get();
  }
}
