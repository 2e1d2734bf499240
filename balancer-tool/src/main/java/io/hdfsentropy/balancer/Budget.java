package io.hdfsentropy.balancer;

import com.google.common.base.Stopwatch;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What is left of -maxBytes and -maxDuration, which all nameservices of a run share. */
final class Budget {
  private final Stopwatch age = Stopwatch.createStarted();
  private final Duration maxDuration;
  private final StopSignal stop;
  private final @Nullable Budget whole;
  private long bytesLeft;
  private boolean outOfBytes;

  Budget(BalanceJob job, StopSignal stop) {
    this(job.maxDuration, job.maxBytes, stop, null);
  }

  private Budget(Duration maxDuration, long bytes, StopSignal stop, @Nullable Budget whole) {
    this.maxDuration = maxDuration;
    this.bytesLeft = bytes;
    this.stop = stop;
    this.whole = whole;
  }

  /** One of this many equal parts of what is left. What a part does not use stays in the whole. */
  Budget share(int parts) {
    return new Budget(
        maxDuration.minus(age.elapsed()).dividedBy(parts), bytesLeft / parts, stop, this);
  }

  boolean trySpend(long bytes) {
    outOfBytes = bytes > bytesLeft;
    charge(outOfBytes ? 0 : bytes);
    return !outOfBytes;
  }

  void refund(long bytes) {
    charge(-bytes);
    outOfBytes = false;
  }

  private void charge(long bytes) {
    bytesLeft -= bytes;
    if (whole != null) {
      whole.charge(bytes);
    }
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
