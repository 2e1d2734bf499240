package io.hdfsentropy.core.pacing;

import com.google.auto.value.AutoValue;
import java.util.OptionalDouble;

/** What sets the pace, and what it does to the clients. */
@AutoValue
public abstract class PaceStatus {
  /** What can set the pace. The metrics are named after these. */
  public enum Rule {
    FULL_SPEED,
    /** The balancer holds back while it measures the baseline. */
    CALM,
    AIMD,
    MAX_SLOWDOWN,
    LEARNED
  }

  public abstract Rule rule();

  /** How many moves a median node that has clients may run. */
  public abstract double level();

  /** How often the pace has kept a node from a move, since the start. */
  public abstract long refusals();

  /** Since the start. */
  public abstract long bytesMoved();

  /** The reads that have been compared with a baseline, since the start. */
  public abstract long timedReads();

  /** The sum of the parts by which those reads took longer. */
  public abstract double sumOfSlowdowns();

  /** The learned model's mean relative error on unseen moves. */
  public abstract OptionalDouble timeError();

  public abstract OptionalDouble slowdownError();

  public static Builder builder() {
    return new AutoValue_PaceStatus.Builder();
  }

  /** The errors may be left out. */
  @AutoValue.Builder
  public abstract static class Builder {
    public abstract Builder rule(Rule rule);

    public abstract Builder level(double level);

    public abstract Builder refusals(long refusals);

    public abstract Builder bytesMoved(long bytes);

    public abstract Builder timedReads(long reads);

    public abstract Builder sumOfSlowdowns(double sum);

    public abstract Builder timeError(OptionalDouble error);

    public abstract Builder slowdownError(OptionalDouble error);

    public abstract PaceStatus build();
  }
}
