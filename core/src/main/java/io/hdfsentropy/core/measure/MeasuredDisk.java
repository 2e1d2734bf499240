package io.hdfsentropy.core.measure;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Range;
import java.util.Collections;
import java.util.Set;

/** What lasts of one data directory's disk. The figures change only on lasting evidence. */
@AutoValue
public abstract class MeasuredDisk {
  /** No disk that works is outside this range of bytes a second. */
  public static final Range<Double> PLAUSIBLE_RATES = Range.closed(1e4, 1e11);

  /** Whether the rate is known, and if not, why. */
  public enum State {
    MEASURED,
    MEASURING,
    /** The kernel has no block device for the directory, as with ZFS or tmpfs. */
    NO_DEVICE,
    /** Direct reads fail or hang, or do not show what the hardware can do. */
    UNMEASURABLE
  }

  /** Hadoop's storage ID. */
  public abstract String id();

  public abstract String directory();

  /** The names of the physical disks under the directory, such as "sda". */
  public abstract ImmutableSet<String> devices();

  public abstract State state();

  /** The sequential read rate; 0 unless the disk is measured. */
  public abstract double bytesPerSecond();

  /** The part of the reads that neither fail nor stall. */
  public abstract double reliability();

  /** Whether the rate was found under load, so that it may be too low. */
  public abstract boolean provisional();

  public abstract DiskHealth health();

  public static MeasuredDisk of(
      String id, String directory, Set<String> devices, double bytesPerSecond, double reliability) {
    return new AutoValue_MeasuredDisk(
        id,
        directory,
        ImmutableSet.copyOf(devices),
        State.MEASURED,
        bytesPerSecond,
        reliability,
        false,
        DiskHealth.WELL);
  }

  public static MeasuredDisk without(String id, String directory, Set<String> devices, State why) {
    checkArgument(why != State.MEASURED, "a measured disk has a rate");
    return new AutoValue_MeasuredDisk(
        id, directory, ImmutableSet.copyOf(devices), why, 0, 1, false, DiskHealth.WELL);
  }

  public final MeasuredDisk withProvisional(boolean value) {
    return new AutoValue_MeasuredDisk(
        id(), directory(), devices(), state(), bytesPerSecond(), reliability(), value, health());
  }

  public final MeasuredDisk withHealth(DiskHealth value) {
    return new AutoValue_MeasuredDisk(
        id(),
        directory(),
        devices(),
        state(),
        bytesPerSecond(),
        reliability(),
        provisional(),
        value);
  }

  /** Whether each has hardware of its own beside some that they share, such as a cache. */
  public final boolean partlyOverlaps(MeasuredDisk other) {
    return !Collections.disjoint(devices(), other.devices())
        && !devices().containsAll(other.devices())
        && !other.devices().containsAll(devices());
  }

  public final boolean isMeasured() {
    return state() == State.MEASURED;
  }
}
