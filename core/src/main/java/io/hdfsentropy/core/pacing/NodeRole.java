package io.hdfsentropy.core.pacing;

import com.google.auto.value.AutoValue;

/** A node's hardware, and how the plan will change its load. */
@AutoValue
public abstract class NodeRole {
  /** The rate of its disks over that of the median node. */
  abstract double speed();

  abstract int disks();

  /** The rate of one of its disks; infinite if that is not known. */
  abstract double diskBytesPerSecond();

  /** Its load once the plan is carried out, over its load now. */
  abstract double growth();

  /** The part of its time in which a move keeps a disk here busy. The slower end sets its pace. */
  final double partOfAMoveWith(NodeRole other) {
    return Double.isFinite(diskBytesPerSecond())
        ? Math.min(1, other.diskBytesPerSecond() / diskBytesPerSecond())
        : 1;
  }

  public static NodeRole of(double speed, int disks, double diskBytesPerSecond, double growth) {
    return new AutoValue_NodeRole(speed, disks, diskBytesPerSecond, growth);
  }
}
