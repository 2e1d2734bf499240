package io.hdfsentropy.cli.disks.inventory;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.text.ContentException;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a disk's age, in whole hours, from each of smartctl's notations. */
final class PowerOnHours {
  /** Over 23 years means that the firmware counts in another unit, or packs other data in. */
  private static final long MAX_PLAUSIBLE = 200_000;

  private static final Pattern RAW_HOURS = Pattern.compile("(\\d+)h\\+.*");
  private static final Pattern RAW_COUNT = Pattern.compile("(\\d+)( ?\\(.*)?");
  private static final Pattern RAW_HEX = Pattern.compile("0x(\\p{XDigit}+)");
  private static final Pattern WITH_FRACTION = Pattern.compile("(\\d+)([.,:]\\d+)?");

  /** A separator such as a narrow space becomes up to three characters in the wrong encoding. */
  private static final Pattern GROUPED =
      Pattern.compile("\\d+|\\d{1,3}(\\D{1,3}\\d{2,3}){0,9}\\D{1,3}\\d{3}");

  private PowerOnHours() {}

  /** Reads SATA's attribute 9; empty if the vendor uses that for something else. */
  static OptionalLong ofAttribute(String name, String raw) throws ContentException {
    String meaning = Ascii.toLowerCase(name);
    if (!meaning.startsWith("power_on")) {
      return OptionalLong.empty();
    }
    Matcher hours = RAW_HOURS.matcher(raw);
    if (hours.matches()) {
      return plausible(Longs.tryParse(hours.group(1)), 1, raw);
    }
    Matcher count = RAW_COUNT.matcher(raw);
    if (count.matches()) {
      return plausible(Longs.tryParse(count.group(1)), countsPerHour(meaning), raw);
    }
    Matcher hex = RAW_HEX.matcher(raw);
    return plausible(
        hex.matches() ? Longs.tryParse(hex.group(1), 16) : null, countsPerHour(meaning), raw);
  }

  /** Reads a plain number, or SAS's 1234.56 or 1234:34. */
  static OptionalLong ofNumber(String text) throws ContentException {
    Matcher number = WITH_FRACTION.matcher(text);
    return plausible(number.matches() ? Longs.tryParse(number.group(1)) : null, 1, text);
  }

  /** Reads NVMe's whole number, in which any locale's mark can only separate thousands. */
  static OptionalLong ofGroupedNumber(String text) throws ContentException {
    String digits = CharMatcher.inRange('0', '9').retainFrom(text);
    return plausible(GROUPED.matcher(text).matches() ? Longs.tryParse(digits) : null, 1, text);
  }

  private static int countsPerHour(String attributeName) {
    if (attributeName.contains("half_minutes")) {
      return 120;
    }
    if (attributeName.contains("minutes")) {
      return 60;
    }
    return attributeName.contains("seconds") ? 3600 : 1;
  }

  private static OptionalLong plausible(@Nullable Long count, int countsPerHour, String text)
      throws ContentException {
    if (count == null || count / countsPerHour > MAX_PLAUSIBLE) {
      throw new ContentException(
          "has the implausible age "
              + quote(text)
              + "; power-on hours must be from 0 to "
              + MAX_PLAUSIBLE);
    }
    return OptionalLong.of(count / countsPerHour);
  }
}
