package io.hdfsentropy.support.disks;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Range;
import io.hdfsentropy.core.text.ContentException;
import java.text.ParsePosition;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a date in any common spelling that can mean only one day. */
final class DateReader {
  private static final Pattern TIME_OF_DAY = Pattern.compile("[T ]\\d{1,2}:\\d\\d.*");
  private static final ImmutableList<DateTimeFormatter> SPELLINGS =
      Stream.of(
              "uuuu-M-d",
              "uuuu/M/d",
              "uuuu.M.d",
              "uuuuMMdd",
              "d.M.uuuu",
              "d/M/uuuu",
              "M/d/uuuu",
              "d-M-uuuu",
              "M-d-uuuu",
              "d MMM uuuu",
              "d MMMM uuuu",
              "d-MMM-uuuu",
              "MMM d[,] uuuu",
              "MMMM d[,] uuuu")
          .map(DateReader::strictFormat)
          .collect(toImmutableList());

  /** A spreadsheet's count of days, with the time of day as a fraction. */
  private static final Pattern SERIAL = Pattern.compile("(\\d{5})([.,]\\d+)?");

  private static final LocalDate SERIAL_ZERO = LocalDate.of(1899, 12, 30);

  /** A number outside these years is more likely a cell in the wrong column than a date. */
  private static final Range<Integer> SERIAL_YEARS = Range.closed(2005, 2099);

  private DateReader() {}

  static LocalDate read(String cell) throws ContentException {
    String date = TIME_OF_DAY.matcher(cell).replaceFirst("");
    NavigableSet<LocalDate> readings = new TreeSet<>();
    SPELLINGS.forEach(spelling -> parse(date, spelling).ifPresent(readings::add));
    fromSerial(date).ifPresent(readings::add);
    if (readings.isEmpty()) {
      throw new ContentException("is not a date; write it as YYYY-MM-DD");
    }
    if (readings.size() > 1) {
      throw new ContentException(
          "could be two dates; write " + readings.first() + " or " + readings.last());
    }
    return readings.first();
  }

  private static Optional<LocalDate> fromSerial(String date) {
    Matcher serial = SERIAL.matcher(date);
    return serial.matches()
        ? Optional.of(SERIAL_ZERO.plusDays(Integer.parseInt(serial.group(1))))
            .filter(day -> SERIAL_YEARS.contains(day.getYear()))
        : Optional.empty();
  }

  private static Optional<LocalDate> parse(String date, DateTimeFormatter spelling) {
    // Most spellings fail on their shape, which can be learned without the cost of an exception.
    if (spelling.parseUnresolved(date, new ParsePosition(0)) == null) {
      return Optional.empty();
    }
    try {
      return Optional.of(LocalDate.parse(date, spelling));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  private static DateTimeFormatter strictFormat(String pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(pattern)
        .toFormatter(Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
  }
}
