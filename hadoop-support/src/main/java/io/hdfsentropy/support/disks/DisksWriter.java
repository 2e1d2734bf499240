package io.hdfsentropy.support.disks;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.model.HostNames;
import io.hdfsentropy.core.rates.HostPattern;
import io.hdfsentropy.core.text.ContentException;
import io.hdfsentropy.core.text.Figures;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Writes a disks file that means the same to {@link DisksFile} and to any spreadsheet. */
public final class DisksWriter {
  private static final double BYTES_PER_MB = 1e6;

  /** With three decimals, 1.234 could be read as a thousands group. */
  private static final int DECIMALS = 2;

  /** Matches a host that needs no quotes and cannot start a spreadsheet's formula. */
  private static final Pattern PLAIN_HOST = Pattern.compile("[a-z0-9_:\\[][a-z0-9_:.\\[\\]-]*");

  private static final ImmutableList<Column> COLUMNS =
      ImmutableList.of(
          Column.HOST,
          Column.RATE_MB_PER_S,
          Column.POWER_ON_HOURS,
          Column.AS_OF,
          Column.STORAGE_TYPE,
          Column.LINK_GBIT_PER_S);

  private DisksWriter() {}

  /** The name as a row spells it; empty unless it is one host's name or address. */
  public static Optional<String> hostCell(String name) {
    String cell = CharMatcher.is('.').trimTrailingFrom(Ascii.toLowerCase(name));
    if (!PLAIN_HOST.matcher(cell).matches()) {
      return Optional.empty();
    }
    try {
      String host = HostPattern.parse(cell).host();
      // A spreadsheet would turn 007 or 2026-03-14 into a number.
      boolean staysText =
          HostNames.isAddress(host) || CharMatcher.inRange('a', 'z').matchesAnyOf(host);
      return staysText ? Optional.of(cell) : Optional.empty();
    } catch (ContentException e) {
      return Optional.empty();
    }
  }

  /**
   * The header and the rows. Unused columns are left off only at the end, so that a cell has the
   * same position in the output of every node.
   */
  public static String write(List<MeasuredRow> rows) {
    Column last = Column.POWER_ON_HOURS;
    if (rows.stream().anyMatch(row -> row.linkBytesPerSecond().isPresent())) {
      last = Column.LINK_GBIT_PER_S;
    } else if (rows.stream().anyMatch(row -> row.storageType().isPresent())) {
      last = Column.STORAGE_TYPE;
    } else if (rows.stream().anyMatch(row -> row.asOf().isPresent())) {
      last = Column.AS_OF;
    }
    int width = COLUMNS.indexOf(last) + 1;
    StringBuilder text = new StringBuilder(line(Lists.transform(COLUMNS, Column::header), width));
    rows.forEach(row -> text.append(line(cells(row), width)));
    return text.toString();
  }

  private static ImmutableList<String> cells(MeasuredRow row) {
    return ImmutableList.of(
        row.host(),
        number(row.bytesPerSecond(), BYTES_PER_MB),
        number(row.powerOnHours(), 1),
        row.asOf().map(LocalDate::toString).orElse(""),
        row.storageType().orElse(""),
        number(row.linkBytesPerSecond(), Figures.BYTES_PER_GBIT));
  }

  private static String line(List<String> cells, int width) {
    return String.join(",", cells.subList(0, width)) + "\n";
  }

  private static String number(OptionalDouble value, double unit) {
    return value.isPresent() ? Figures.plain(value.getAsDouble() / unit, DECIMALS) : "";
  }
}
