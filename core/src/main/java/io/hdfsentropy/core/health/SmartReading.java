package io.hdfsentropy.core.health;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableMap;
import java.util.Map;

/** What one drive says of itself at one time. */
@AutoValue
public abstract class SmartReading {
  public static final String COMMAND_TIMEOUTS = "command timeouts";
  public static final String RETIRED_FLASH_BLOCKS = "retired flash blocks";

  /** The serial number, which tells a replaced drive from the old one. It may be empty. */
  public abstract String serialNumber();

  /** Whether the drive's own assessment is that it fails. */
  public abstract boolean hasFailed();

  /** The counters of faults, by their names in words. */
  public abstract ImmutableMap<String, Long> counters();

  public static SmartReading of(
      String serialNumber, boolean hasFailed, Map<String, Long> counters) {
    return new AutoValue_SmartReading(serialNumber, hasFailed, ImmutableMap.copyOf(counters));
  }
}
