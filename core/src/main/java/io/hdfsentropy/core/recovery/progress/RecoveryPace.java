package io.hdfsentropy.core.recovery.progress;

import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;

/** How fast blocks have lately become whole, and how long the rest will take. Not thread-safe. */
public final class RecoveryPace {
  private static final long SAMPLE_MILLIS = 1_000;
  private static final int SAMPLES = 60;

  private static final class Sample {
    final long atMillis;
    final long finished;

    Sample(long atMillis, long finished) {
      this.atMillis = atMillis;
      this.finished = finished;
    }
  }

  private final Queue<Sample> samples = EvictingQueue.create(SAMPLES);
  private long sampledAtMillis;
  private long unfinished;
  private long finished;

  /** Takes in the blocks that wait and those that are being copied, and says how things stand. */
  public RecoveryProgress progress(RecoveryState state, long queued, long copying, long nowMillis) {
    observe(nowMillis, queued + copying);
    boolean isIdle = state == RecoveryState.RECOVERING && unfinished == 0;
    return RecoveryProgress.of(
        isIdle ? RecoveryState.IDLE : state, queued, copying, finished, timeLeft(nowMillis));
  }

  /** A rise in the unfinished blocks is a further loss, and does not lower the measured pace. */
  void observe(long nowMillis, long unfinishedBlocks) {
    finished += Math.max(0, unfinished - unfinishedBlocks);
    unfinished = unfinishedBlocks;
    if (unfinished == 0) {
      samples.clear();
      finished = 0;
    } else if (samples.isEmpty() || nowMillis - sampledAtMillis >= SAMPLE_MILLIS) {
      samples.add(new Sample(nowMillis, finished));
      sampledAtMillis = nowMillis;
    }
  }

  /** The blocks that have become whole since the last time that none was unfinished. */
  long finishedBlocks() {
    return finished;
  }

  /** Empty if nothing is left, or if no block has become whole in the last minute. */
  Optional<Duration> timeLeft(long nowMillis) {
    Sample first = samples.peek();
    if (first == null || finished == first.finished) {
      return Optional.empty();
    }
    return Optional.of(
        Duration.ofMillis((nowMillis - first.atMillis) * unfinished / (finished - first.finished)));
  }
}
