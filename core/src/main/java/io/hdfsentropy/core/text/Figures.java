package io.hdfsentropy.core.text;

import com.google.common.base.CaseFormat;
import com.google.common.collect.ImmutableList;
import com.google.common.math.LongMath;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;

/** Numbers as an operator reads them, the same in every locale. */
public final class Figures {
  private static final ImmutableList<String> UNITS =
      ImmutableList.of("B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB");

  public static final double BYTES_PER_GBIT = 1e9 / 8;

  private Figures() {}

  public static String size(long bytes) {
    int unit = bytes == 0 ? 0 : LongMath.log2(Math.abs(bytes), RoundingMode.DOWN) / 10;
    return unit == 0
        ? bytes + " B"
        : decimal(bytes / Math.pow(1024, unit), 2) + " " + UNITS.get(unit);
  }

  /** Formats a size with a plus sign if it is growth. */
  public static String sizeChange(long bytes) {
    return (bytes > 0 ? "+" : "") + size(bytes);
  }

  public static String time(double seconds) {
    long whole = Math.round(seconds);
    if (whole < 60) {
      return decimal(seconds, 1) + "s";
    }
    return whole < 3600
        ? String.format(Locale.ROOT, "%dm %02ds", whole / 60, whole % 60)
        : String.format(Locale.ROOT, "%dh %02dm", whole / 3600, whole / 60 % 60);
  }

  /** Returns a text such as "1 node" or "2 nodes". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Writes bytes a second as MB/s, with decimals only where the figure is small. */
  public static String rate(double bytesPerSecond) {
    return megabytes(bytesPerSecond) + " MB/s";
  }

  /** The number of {@link #rate}, without its unit. */
  public static String megabytes(double bytes) {
    return plain(bytes / 1e6, bytes < 1e7 ? 2 : bytes < 1e8 ? 1 : 0);
  }

  /** The number of Gb/s that so many bytes a second are. */
  public static String gigabits(double bytesPerSecond) {
    return plain(bytesPerSecond / BYTES_PER_GBIT, 3);
  }

  public static String percent(double fraction) {
    return decimal(100 * fraction, 1) + "%";
  }

  public static String decimal(double value, int places) {
    return BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_UP).toPlainString();
  }

  /** Writes a number with as few places as it needs, and six at most. */
  public static String plain(double value) {
    return plain(value, 6);
  }

  public static String plain(double value, int maxPlaces) {
    return new BigDecimal(decimal(value, maxPlaces)).stripTrailingZeros().toPlainString();
  }

  /** Turns a constant such as SKIP_BUSY into "skip-busy". */
  public static String word(Enum<?> constant) {
    return CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.LOWER_HYPHEN, constant.name());
  }

  /** The constant whose {@link #word} this is, if there is one. */
  public static <E extends Enum<E>> Optional<E> constantOf(Class<E> type, String word) {
    return EnumSet.allOf(type).stream().filter(constant -> word(constant).equals(word)).findFirst();
  }

  /** Turns a constant such as SKIP_BUSY into "SkipBusy". */
  public static String camelCase(Enum<?> constant) {
    return CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.UPPER_CAMEL, constant.name());
  }
}
