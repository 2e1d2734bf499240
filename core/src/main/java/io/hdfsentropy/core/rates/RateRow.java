package io.hdfsentropy.core.rates;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.auto.value.AutoValue;
import com.google.common.net.HostAndPort;
import io.hdfsentropy.core.model.NodeRate;
import java.time.LocalDate;
import java.util.Optional;

/** One row of the disks file. */
@AutoValue
public abstract class RateRow {
  private static final int HOURS_PER_DAY = 24;

  public abstract long line();

  public abstract HostPattern host();

  /** Empty if the row covers every storage type. */
  public abstract Optional<String> storageType();

  abstract NodeRate rate();

  /** Whether the row gives a rate; without one, the measured rate counts. */
  public final boolean statesRate() {
    return rate().isKnown();
  }

  /** Whether the row gives power-on hours; without them, the disks count as new. */
  public abstract boolean statesHours();

  /** The day on which the hours were read; empty if they stay as they are. */
  abstract Optional<LocalDate> asOf();

  public static RateRow of(
      long line,
      HostPattern host,
      Optional<String> storageType,
      NodeRate rate,
      boolean statesHours,
      Optional<LocalDate> asOf) {
    return new AutoValue_RateRow(line, host, storageType, rate, statesHours, asOf);
  }

  public final String hostText() {
    return host().port() == HostPattern.ANY_PORT
        ? host().host()
        : HostAndPort.fromParts(host().host(), host().port()).toString();
  }

  /** Whether it is the row for all nodes that have no other. */
  public final boolean isCatchAll() {
    return hostText().equals("*");
  }

  /** Names the row in a message, by its host in quotes and its line. */
  public final String label() {
    return quote(hostText()) + " (line " + line() + ")";
  }

  public final NodeRate rateOn(LocalDate day) {
    long daysSince = Math.max(0, day.toEpochDay() - asOf().orElse(day).toEpochDay());
    return daysSince == 0
        ? rate()
        : rate().toBuilder()
            .powerOnHours(rate().powerOnHours() + (double) daysSince * HOURS_PER_DAY)
            .build();
  }

  public final boolean agreesWith(RateRow other) {
    return rate().equals(other.rate()) && asOf().equals(other.asOf());
  }
}
