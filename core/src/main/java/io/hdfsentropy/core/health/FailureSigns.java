package io.hdfsentropy.core.health;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Decides whether one disk is failing. Many sound drives have old faults, so only growth counts.
 * The verdict lasts, because a disk that is avoided gives no further signs. Not thread-safe.
 */
public final class FailureSigns {
  private static final Duration MEMORY = Duration.ofDays(30);

  /** One bad sector, reset of the bus or worn flash block is no reason to give up a disk. */
  private static final int MINOR_FAULTS = 3;

  private static final Duration MINOR_FAULT_WINDOW = Duration.ofDays(1);
  private static final ImmutableSet<String> MINOR_COUNTERS =
      ImmutableSet.of(SmartReading.COMMAND_TIMEOUTS, SmartReading.RETIRED_FLASH_BLOCKS);
  private static final Duration ALERT_TIME = Duration.ofMinutes(5);

  /** A sign that lasts is dated anew only this often, since each date is written to the disk. */
  private static final Duration RENEWAL = Duration.ofDays(1);

  /** The latest sign of failure. */
  @AutoValue
  public abstract static class Sign {
    public abstract String reason();

    public abstract Instant time();

    public static Sign of(String reason, Instant time) {
      return new AutoValue_FailureSigns_Sign(reason, time);
    }
  }

  private final Map<String, SmartReading> drives;
  private final Deque<Instant> readErrors = new ArrayDeque<>();
  private final Deque<Instant> minorGrowths = new ArrayDeque<>();
  private Optional<Sign> sign;

  /** Continues from what an earlier instance had found. */
  public FailureSigns(Map<String, SmartReading> drives, Optional<Sign> sign) {
    this.drives = new TreeMap<>(drives);
    this.sign = sign;
  }

  public Optional<Sign> sign() {
    return sign;
  }

  /** The last reading of each drive under the directory, by the device's name. */
  public ImmutableMap<String, SmartReading> drives() {
    return ImmutableMap.copyOf(drives);
  }

  /** Whether a read has just failed, so that more should be tried. */
  public boolean isAlert(Instant now) {
    return !sign.isPresent()
        && !readErrors.isEmpty()
        && readErrors.getLast().plus(ALERT_TIME).isAfter(now);
  }

  public void addReadError(Instant now) {
    if (isOneTooMany(readErrors, now)) {
      record(MINOR_FAULTS + " test reads failed with an I/O error within a day", now);
    }
  }

  /** Takes the readings of the drives under the directory, as far as there are any. */
  public void addSmart(Map<String, SmartReading> byDevice, Set<String> allDevices, Instant now) {
    Map<String, SmartReading> before = drives();
    byDevice.forEach(
        (device, reading) -> {
          if (reading.hasFailed()) {
            record("SMART's own assessment of " + device + " is that it fails", now);
          }
          earlierReading(before, device, reading, allDevices)
              .ifPresent(earlier -> compare(device, earlier, reading, now));
        });
    drives.putAll(byDevice);
    if (drives.keySet().containsAll(allDevices)) {
      drives.keySet().retainAll(allDevices);
    }
  }

  /** Forgets the signs that are old, and those from before the operator resumed the disk. */
  public void forget(Instant resumed, Instant now) {
    sign =
        sign.filter(
            known -> known.time().isAfter(resumed) && known.time().plus(MEMORY).isAfter(now));
    readErrors.removeIf(time -> !time.isAfter(resumed));
    minorGrowths.removeIf(time -> !time.isAfter(resumed));
  }

  /**
   * Devices change their names at a reboot, and some controllers give all drives one serial number.
   */
  private static Optional<SmartReading> earlierReading(
      Map<String, SmartReading> before,
      String device,
      SmartReading reading,
      Set<String> allDevices) {
    Map<String, SmartReading> alike =
        Maps.filterValues(before, earlier -> earlier.serialNumber().equals(reading.serialNumber()));
    return alike.containsKey(device)
        ? Optional.of(alike.get(device))
        : Maps.filterKeys(alike, name -> !allDevices.contains(name)).values().stream().findFirst();
  }

  private void compare(String device, SmartReading earlier, SmartReading reading, Instant now) {
    reading
        .counters()
        .forEach(
            (name, count) -> {
              long was = earlier.counters().getOrDefault(name, count);
              if (count > was
                  && (!MINOR_COUNTERS.contains(name) || isOneTooMany(minorGrowths, now))) {
                record(
                    "SMART's count of "
                        + name
                        + " on "
                        + device
                        + " has grown from "
                        + was
                        + " to "
                        + count,
                    now);
              }
            });
  }

  private static boolean isOneTooMany(Deque<Instant> faults, Instant now) {
    faults.add(now);
    faults.removeIf(time -> time.plus(MINOR_FAULT_WINDOW).isBefore(now));
    boolean isTooMany = faults.size() >= MINOR_FAULTS;
    if (isTooMany) {
      faults.clear();
    }
    return isTooMany;
  }

  private void record(String reason, Instant now) {
    if (!sign.filter(known -> known.time().plus(RENEWAL).isAfter(now)).isPresent()) {
      sign = Optional.of(Sign.of(reason, now));
    }
  }
}
