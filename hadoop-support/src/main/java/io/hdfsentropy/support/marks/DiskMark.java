package io.hdfsentropy.support.marks;

import com.google.auto.value.AutoValue;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;

/** What the operator has last said of one data directory. */
@AutoValue
public abstract class DiskMark {
  public abstract Path directory();

  /**
   * The storage that was there, so that a new disk is not drained too. Empty if it was unreadable.
   */
  public abstract Optional<String> storageId();

  /** False if the directory was resumed. */
  public abstract boolean drained();

  public abstract Instant time();

  public static DiskMark of(
      Path directory, Optional<String> storageId, boolean drained, Instant time) {
    return new AutoValue_DiskMark(directory, storageId, drained, time);
  }

  public final boolean appliesTo(String presentStorageId) {
    return storageId().map(presentStorageId::equals).orElse(true);
  }
}
