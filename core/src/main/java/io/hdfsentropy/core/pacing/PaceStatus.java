package io.hdfsentropy.core.pacing;

import com.google.auto.value.AutoValue;
import java.util.OptionalDouble;

/** What sets the pace, and how well the model predicts. */
@AutoValue
public abstract class PaceStatus {
  /** What can set the pace. The metrics are named after these. */
  public enum Rule {
    FULL_SPEED("full speed, as no node has clients"),
    CALM("holding back to measure the clients"),
    AIMD("AIMD"),
    LEARNED("the learned model");

    public final String description;

    Rule(String description) {
      this.description = description;
    }
  }

  public abstract Rule rule();

  /** How many moves AIMD allows a median node that has clients. */
  public abstract double level();

  /** The mean relative error on unseen moves, within or across racks, whichever is larger. */
  public abstract OptionalDouble timeError();

  public abstract OptionalDouble slowdownError();

  static PaceStatus of(
      Rule rule, double level, OptionalDouble timeError, OptionalDouble slowdownError) {
    return new AutoValue_PaceStatus(rule, level, timeError, slowdownError);
  }
}
