package io.hdfsentropy.core.measure;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Range;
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
    /** Direct reads fail, hang, or do not show in the device's counters. */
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

  public static MeasuredDisk of(
      String id, String directory, Set<String> devices, double bytesPerSecond, double reliability) {
    return new AutoValue_MeasuredDisk(
        id, directory, ImmutableSet.copyOf(devices), State.MEASURED, bytesPerSecond, reliability);
  }

  public static MeasuredDisk without(String id, String directory, Set<String> devices, State why) {
    checkArgument(why != State.MEASURED, "a measured disk has a rate");
    return new AutoValue_MeasuredDisk(id, directory, ImmutableSet.copyOf(devices), why, 0, 1);
  }

  public final boolean isMeasured() {
    return state() == State.MEASURED;
  }
}
