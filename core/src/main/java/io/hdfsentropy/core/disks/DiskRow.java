package io.hdfsentropy.core.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.auto.value.AutoValue;
import com.google.common.net.HostAndPort;
import java.time.LocalDate;
import java.util.Optional;

/** One row of the disks file. */
@AutoValue
public abstract class DiskRow {
  private static final int HOURS_PER_DAY = 24;

  public abstract long line();

  abstract HostPattern host();

  /** Empty if the row covers every storage type. */
  public abstract Optional<String> storageType();

  abstract DiskSpec disks();

  /** If not, the disks count as new. */
  public abstract boolean statesHours();

  /** The day on which the hours were read; empty if they stay as they are. */
  abstract Optional<LocalDate> asOf();

  static DiskRow of(
      long line,
      HostPattern host,
      Optional<String> storageType,
      DiskSpec disks,
      boolean statesHours,
      Optional<LocalDate> asOf) {
    return new AutoValue_DiskRow(line, host, storageType, disks, statesHours, asOf);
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

  /** For messages: its host in quotes, and its line. */
  public final String label() {
    return quote(hostText()) + " (line " + line() + ")";
  }

  public final DiskSpec disksOn(LocalDate day) {
    long daysSince = Math.max(0, day.toEpochDay() - asOf().orElse(day).toEpochDay());
    return daysSince == 0
        ? disks()
        : disks().toBuilder()
            .powerOnHours(disks().powerOnHours() + (double) daysSince * HOURS_PER_DAY)
            .build();
  }

  final boolean agreesWith(DiskRow other) {
    return disks().equals(other.disks()) && asOf().equals(other.asOf());
  }
}
