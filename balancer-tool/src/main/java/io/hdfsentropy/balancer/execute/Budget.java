package io.hdfsentropy.balancer.execute;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.support.runtime.StopSignal;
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

  Budget(BalancerOptions options, StopSignal stop) {
    this(options.maxDuration, options.maxBytes, stop, null);
  }

  private Budget(Duration maxDuration, long bytes, StopSignal stop, @Nullable Budget whole) {
    this.maxDuration = maxDuration;
    this.bytesLeft = bytes;
    this.stop = stop;
    this.whole = whole;
  }

  /** Returns one of this many equal shares of what is left. What it does not use stays here. */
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
  Optional<StopReason> stopReason() {
    if (stop.isRequested()) {
      return Optional.of(StopReason.STOPPED);
    }
    if (outOfBytes) {
      return Optional.of(StopReason.MAX_BYTES);
    }
    return age.elapsed().compareTo(maxDuration) >= 0
        ? Optional.of(StopReason.MAX_DURATION)
        : Optional.empty();
  }

  boolean isStopRequested() {
    return stop.isRequested();
  }

  /** Returns false if the run should end rather than go on waiting. */
  boolean sleep(Duration time) throws InterruptedException {
    return !stopReason().isPresent() && stop.sleep(time) && !stopReason().isPresent();
  }
}
