package io.hdfsentropy.core.pacing;

import com.google.auto.value.AutoValue;

/** What the pacer knows of one node at one moment. */
@AutoValue
public abstract class NodeConditions {
  /** The rate of its disks over that of the median node. */
  public abstract double speed();

  public abstract int disks();

  public abstract int moves();

  /** How many clients it serves at once. */
  public abstract double clients();

  public static NodeConditions of(double speed, int disks, int moves, double clients) {
    return new AutoValue_NodeConditions(speed, disks, moves, clients);
  }
}
