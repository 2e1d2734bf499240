package io.hdfsentropy.core.recovery.progress;

import com.google.auto.value.AutoValue;
import java.time.Duration;
import java.util.Optional;

/** How far recovery has come at one moment. */
@AutoValue
public abstract class RecoveryProgress {
  public abstract RecoveryState state();

  public abstract long queuedBlocks();

  /** The blocks with a copy on its way, whoever ordered it. */
  public abstract long copyingBlocks();

  /** The blocks that have become whole in this recovery. */
  public abstract long finishedBlocks();

  public abstract Optional<Duration> timeLeft();

  public static RecoveryProgress of(RecoveryState state) {
    return of(state, 0, 0, 0, Optional.empty());
  }

  static RecoveryProgress of(
      RecoveryState state, long queued, long copying, long finished, Optional<Duration> timeLeft) {
    return new AutoValue_RecoveryProgress(state, queued, copying, finished, timeLeft);
  }

  public final RecoveryProgress withState(RecoveryState state) {
    return of(state, queuedBlocks(), copyingBlocks(), finishedBlocks(), timeLeft());
  }
}
