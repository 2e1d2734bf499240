package io.hdfsentropy.core.placement;

import com.google.auto.value.AutoValue;

/** The settings that placement follows. */
@AutoValue
public abstract class PlacementOptions {
  abstract PlacementStrategy strategy();

  abstract long blockBytes();

  abstract boolean overloadedWriterYields();

  public static PlacementOptions of(
      PlacementStrategy strategy, long blockBytes, boolean overloadedWriterYields) {
    return new AutoValue_PlacementOptions(strategy, blockBytes, overloadedWriterYields);
  }
}
