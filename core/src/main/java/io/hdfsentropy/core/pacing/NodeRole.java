package io.hdfsentropy.core.pacing;

import com.google.auto.value.AutoValue;

/** A node's speed, and how the plan will change its load. */
@AutoValue
public abstract class NodeRole {
  /** The rate of its disks over that of the median node. */
  abstract double speed();

  /** Its load once the plan is carried out, over its load now. */
  abstract double growth();

  public static NodeRole of(double speed, double growth) {
    return new AutoValue_NodeRole(speed, growth);
  }
}
