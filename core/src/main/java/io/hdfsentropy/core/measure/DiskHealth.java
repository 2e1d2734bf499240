package io.hdfsentropy.core.measure;

import com.google.auto.value.AutoValue;
import io.hdfsentropy.core.text.Figures;
import java.util.OptionalInt;

/** Whether a disk is well, and whether the operator wants it emptied. */
@AutoValue
public abstract class DiskHealth {
  public static final DiskHealth WELL = of(Condition.HEALTHY, "", /* drained= */ false);

  /** From best to worst. */
  public enum Condition {
    HEALTHY,
    /** The disk is far behind its peers at the same load. */
    SLOW,
    /** Its read errors or its SMART counters have grown. */
    FAILING
  }

  public abstract Condition condition();

  /** Why the disk is sick, in words; empty if it is healthy. */
  public abstract String reason();

  /** Whether {@code disks drain} has marked it. */
  public abstract boolean drained();

  /** Whether the DataNode's volume policy keeps new blocks off it. */
  public abstract boolean writesAvoidIt();

  /** The replicas that are still being written to a leaving disk. No NameNode counts these. */
  public abstract OptionalInt openReplicas();

  /** How many nameservices may have blocks on it; 0 if that is not known. */
  public abstract int nameservices();

  public static DiskHealth of(Condition condition, String reason, boolean drained) {
    return new AutoValue_DiskHealth(condition, reason, drained, false, OptionalInt.empty(), 0);
  }

  /** Adds what the balancer must know before it says that the disk can be pulled. */
  public final DiskHealth withUse(
      boolean writesAvoidIt, OptionalInt openReplicas, int nameservices) {
    return new AutoValue_DiskHealth(
        condition(), reason(), drained(), writesAvoidIt, openReplicas, nameservices);
  }

  /** Whether readers and writers should go elsewhere. */
  public final boolean isAvoided() {
    return drained() || condition() != Condition.HEALTHY;
  }

  /** Whether the disk is on its way out. A slow one is not, since it may soon be well again. */
  public final boolean isLeaving() {
    return drained() || condition() == Condition.FAILING;
  }

  /** The state as the operator sees it, such as "slow" or "failing and drained". */
  public final String words() {
    String sickness = Figures.word(condition());
    if (!drained()) {
      return sickness;
    }
    return condition() == Condition.HEALTHY ? "drained" : sickness + " and drained";
  }

  /** The state and its cause, to follow "is" in a sentence. */
  public final String explained() {
    return reason().isEmpty() ? words() : words() + ": " + reason();
  }

  /** As {@link #explained}, but with a cause also for a change for the better. */
  public final String changeSince(DiskHealth before) {
    if (condition() != Condition.HEALTHY) {
      return explained();
    }
    switch (before.condition()) {
      case SLOW:
        return words() + ": it has passed its tests again";
      case FAILING:
        return words() + ": it was resumed, or has long shown no new fault";
      default:
        return words() + (drained() ? ": an operator has marked it" : ": its mark is gone");
    }
  }
}
