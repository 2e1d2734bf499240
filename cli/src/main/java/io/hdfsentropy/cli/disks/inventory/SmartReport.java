package io.hdfsentropy.cli.disks.inventory;

import com.google.auto.value.AutoValue;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What one run of smartctl says of one disk. */
@AutoValue
abstract class SmartReport {
  /** Different disks share what stands in for a serial number: REDACTED, 9RK1XXXX or 00000000. */
  private static final Pattern STAND_IN = Pattern.compile("(?i)[^1-9]*|.*(xxx|\\*|\\.\\.\\.).*");

  private static final Pattern LOCAL_TIME =
      Pattern.compile("\\w{3} (\\w{3}) +(\\d{1,2}) [\\d:]{8} (\\d{4})\\b.*");
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("MMM d uuuu", Locale.ENGLISH);

  abstract OptionalLong hours();

  abstract String serialNumber();

  /** The time of the run, as smartctl prints it: "Sat Mar 14 09:30:00 2026 CET". */
  abstract String localTime();

  /** Why smartctl failed; empty if it does not say. */
  abstract String error();

  static Builder builder() {
    return new AutoValue_SmartReport.Builder();
  }

  final boolean identifiesDisk() {
    return !STAND_IN.matcher(serialNumber()).matches();
  }

  final Optional<LocalDate> day() {
    Matcher time = LOCAL_TIME.matcher(localTime());
    try {
      return time.matches()
          ? Optional.of(LocalDate.parse(time.replaceFirst("$1 $2 $3"), DAY))
          : Optional.empty();
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  @AutoValue.Builder
  abstract static class Builder {
    abstract Builder hours(OptionalLong value);

    abstract Builder serialNumber(String value);

    abstract Builder localTime(String value);

    abstract Builder error(String value);

    abstract SmartReport build();
  }
}
