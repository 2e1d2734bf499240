package io.hdfsentropy.support.settings;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Longs;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads sizes and times with Hadoop's suffixes, also on a host that has no Hadoop. */
public final class Units {
  public static final Duration FOR_EVER = Duration.ofDays(365L * 100);

  private static final String PREFIXES = "kmgtpe";
  private static final Pattern SIZE =
      Pattern.compile("\\+?(\\d{1,19}(?:\\.\\d{1,2})?) ?(?:([" + PREFIXES + "])(?:ib)?)?");
  private static final Pattern TIME = Pattern.compile("\\+?(\\d{1,19})(ns|us|ms|s|m|h|d|)");
  private static final ImmutableMap<String, TimeUnit> TIME_UNITS =
      ImmutableMap.of(
          "ns",
          TimeUnit.NANOSECONDS,
          "us",
          TimeUnit.MICROSECONDS,
          "ms",
          TimeUnit.MILLISECONDS,
          "m",
          TimeUnit.MINUTES,
          "h",
          TimeUnit.HOURS,
          "d",
          TimeUnit.DAYS);

  private Units() {}

  /** Parses a size above 0, or is empty. "TB" is refused: disk makers and Hadoop differ on it. */
  public static Optional<Long> size(String text) {
    Matcher size = SIZE.matcher(Ascii.toLowerCase(text.trim()));
    if (!size.matches() || (size.group(2) == null && size.group(1).contains("."))) {
      return Optional.empty();
    }
    int power = size.group(2) == null ? 0 : PREFIXES.indexOf(size.group(2)) + 1;
    BigInteger bytes =
        new BigDecimal(size.group(1))
            .multiply(BigDecimal.valueOf(1L << (10 * power)))
            .toBigInteger();
    return bytes.signum() > 0 && bytes.bitLength() < Long.SIZE
        ? Optional.of(bytes.longValue())
        : Optional.empty();
  }

  /** Parses a time of a millisecond or more, or is empty. A bare number means seconds. */
  public static Optional<Duration> time(String text) {
    Matcher time = TIME.matcher(Ascii.toLowerCase(text.trim()));
    return Optional.ofNullable(time.matches() ? Longs.tryParse(time.group(1)) : null)
        .map(count -> TIME_UNITS.getOrDefault(time.group(2), TimeUnit.SECONDS).toMillis(count))
        .filter(millis -> millis > 0)
        .map(millis -> Duration.ofMillis(Math.min(millis, FOR_EVER.toMillis())));
  }

  /** Parses a size as {@link #size} does, but fails with the name of the flag or setting. */
  public static long positiveSize(String name, String text) {
    return size(text)
        .orElseThrow(
            () ->
                new InvalidSettingException(
                    name, text, "a whole number above 0, such as 8 or 500g"));
  }

  public static Duration positiveTime(String name, String text) {
    return time(text)
        .orElseThrow(
            () -> new InvalidSettingException(name, text, "a time above 0, such as 90s or 6h"));
  }
}
