package io.hdfsentropy.balancer;

import com.google.common.base.Stopwatch;
import java.time.Duration;
import java.util.Optional;

/** What is left of -maxBytes and -maxDuration, which all nameservices of a run share. */
final class Budget {
  private final Stopwatch age = Stopwatch.createStarted();
  private final Duration maxDuration;
  private final StopSignal stop;
  private long bytesLeft;
  private boolean outOfBytes;

  Budget(BalanceJob job, StopSignal stop) {
    this.maxDuration = job.maxDuration;
    this.bytesLeft = job.maxBytes;
    this.stop = stop;
  }

  boolean trySpend(long bytes) {
    outOfBytes = bytes > bytesLeft;
    bytesLeft -= outOfBytes ? 0 : bytes;
    return !outOfBytes;
  }

  void refund(long bytes) {
    bytesLeft += bytes;
    outOfBytes = false;
  }

  /** Why no more moves may start, if that is so. */
  Optional<Ending> ending() {
    if (stop.isRequested()) {
      return Optional.of(Ending.STOPPED);
    }
    if (outOfBytes) {
      return Optional.of(Ending.MAX_BYTES);
    }
    return age.elapsed().compareTo(maxDuration) >= 0
        ? Optional.of(Ending.MAX_DURATION)
        : Optional.empty();
  }

  boolean isStopRequested() {
    return stop.isRequested();
  }

  /** Returns false if the run should end rather than go on waiting. */
  boolean sleep(Duration time) throws InterruptedException {
    return !ending().isPresent() && stop.sleep(time) && !ending().isPresent();
  }
}
