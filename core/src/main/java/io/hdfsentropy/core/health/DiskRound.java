package io.hdfsentropy.core.health;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.gauges.DiskCounters;
import io.hdfsentropy.core.measure.MeasuredDisk;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** What one measured disk has done in one round of the {@link SlowDiskDetector}. */
@AutoValue
public abstract class DiskRound {
  abstract MeasuredDisk disk();

  abstract String storageType();

  /** Disks with equal texts here should be equally fast. */
  abstract String model();

  abstract boolean rotational();

  /** The change of its counters, if that is known. */
  abstract Optional<DiskCounters> work();

  /** Whether it has had work for many seconds, and has ended none. */
  abstract boolean stalled();

  abstract ImmutableList<DiskTest.Result> tests();

  public static DiskRound of(
      MeasuredDisk disk,
      String storageType,
      String model,
      boolean rotational,
      Optional<DiskCounters> work,
      boolean stalled,
      List<DiskTest.Result> tests) {
    return new AutoValue_DiskRound(
        disk, storageType, model, rotational, work, stalled, ImmutableList.copyOf(tests));
  }

  final boolean isPeerOf(DiskRound other) {
    return storageType().equals(other.storageType())
        && Collections.disjoint(disk().devices(), other.disk().devices());
  }
}
