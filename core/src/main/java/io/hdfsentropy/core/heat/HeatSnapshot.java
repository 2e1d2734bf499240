package io.hdfsentropy.core.heat;

import com.google.common.collect.ImmutableMap;
import java.util.Map;

/** All that a table of heat hands to another. */
public final class HeatSnapshot {
  public static final HeatSnapshot EMPTY = new HeatSnapshot(ImmutableMap.of(), 0);

  /** From 0 to 1, by file ID. */
  public final ImmutableMap<Long, Double> heats;

  /** A period's accesses to all files, by which the worth of a further one is judged. */
  public final long accesses;

  public HeatSnapshot(Map<Long, Double> heats, long accesses) {
    this.heats = ImmutableMap.copyOf(heats);
    this.accesses = accesses;
  }
}
