package io.hdfsentropy.support.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Range;
import com.google.common.math.DoubleMath;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.ReliabilityModel;
import io.hdfsentropy.core.rates.HostPattern;
import io.hdfsentropy.core.rates.RateRow;
import io.hdfsentropy.core.text.ContentException;
import io.hdfsentropy.core.text.Figures;
import java.util.Optional;

/** Turns the cells of a row into a {@link RateRow}, checking each. */
final class RowReader {
  private static final double BYTES_PER_MB = 1e6;

  // These ranges far exceed real use, yet no sum or ratio within them overflows or vanishes.
  private static final Range<Double> RATES = Range.closed(0.001, 1e8);
  private static final Range<Double> AGES = Range.closed(0.0, 1e6);
  private static final Range<Double> LIVES = Range.closed(1.0, 1e7);
  private static final Range<Double> WEIGHTS = Range.closed(0.0, 1e3);
  private static final Range<Double> TASKS = Range.closed(1.0, 1e4);
  private static final Range<Double> LINKS = Range.closed(0.001, 1e4);
  private static final double SMALLEST_WEIGHT = 1e-6;

  private static final ImmutableSet<String> STORAGE_TYPES =
      ImmutableSet.of("DISK", "SSD", "ARCHIVE", "RAM_DISK", "NVDIMM");

  private interface CellReader<T> {
    T read(String cell) throws ContentException;
  }

  private final String fileName;
  private final NumberReader numbers;
  private final ReliabilityModel model;

  RowReader(String fileName, NumberReader numbers, ReliabilityModel model) {
    this.model = model;
    this.fileName = fileName;
    this.numbers = numbers;
  }

  RateRow read(Sheet.Row row) throws DisksFileException {
    HostPattern host = required(row, Column.HOST, HostPattern::parse);
    NodeRate.Builder disks = NodeRate.UNKNOWN.toBuilder().model(model);
    optional(row, Column.RATE_MB_PER_S, cell -> number(cell, RATES))
        .ifPresent(
            rate ->
                disks.diskBytesPerSecond(BYTES_PER_MB * rate).source(NodeRate.Source.DISKS_FILE));
    optional(row, Column.LINK_GBIT_PER_S, cell -> number(cell, LINKS))
        .ifPresent(link -> disks.linkBytesPerSecond(Figures.BYTES_PER_GBIT * link));
    optional(row, Column.POWER_ON_HOURS, cell -> number(cell, AGES)).ifPresent(disks::powerOnHours);
    optional(row, Column.LIFE_HOURS, cell -> number(cell, LIVES)).ifPresent(disks::lifeHours);
    optional(row, Column.WEIGHT, this::weight).ifPresent(disks::weight);
    optional(row, Column.MAX_TASKS, this::taskCount).ifPresent(disks::maxTasks);
    return RateRow.of(
        row.line,
        host,
        optional(row, Column.STORAGE_TYPE, RowReader::storageType),
        disks.build(),
        row.cells.containsKey(Column.POWER_ON_HOURS),
        optional(row, Column.AS_OF, DateReader::read));
  }

  private <T> T required(Sheet.Row row, Column column, CellReader<T> reader)
      throws DisksFileException {
    return optional(row, column, reader)
        .orElseThrow(
            () -> new DisksFileException(fileName, row.line, column.header() + " is empty"));
  }

  private <T> Optional<T> optional(Sheet.Row row, Column column, CellReader<T> reader)
      throws DisksFileException {
    String cell = row.cells.get(column);
    if (cell == null) {
      return Optional.empty();
    }
    try {
      return Optional.of(reader.read(cell));
    } catch (ContentException e) {
      throw new DisksFileException(
          fileName, row.line, column.header() + " " + quote(cell) + " " + e.getMessage());
    }
  }

  private double number(String cell, Range<Double> range) throws ContentException {
    double value = numbers.read(cell);
    if (!range.contains(value)) {
      throw new ContentException(
          "must be from "
              + Figures.plain(range.lowerEndpoint())
              + " to "
              + Figures.plain(range.upperEndpoint()));
    }
    return value;
  }

  private double weight(String cell) throws ContentException {
    double weight = number(cell, WEIGHTS);
    if (weight > 0 && weight < SMALLEST_WEIGHT) {
      throw new ContentException("must be 0 or at least " + Figures.plain(SMALLEST_WEIGHT));
    }
    return weight;
  }

  private int taskCount(String cell) throws ContentException {
    double count = number(cell, TASKS);
    if (!DoubleMath.isMathematicalInteger(count)) {
      throw new ContentException("must be a whole number");
    }
    return (int) count;
  }

  private static String storageType(String cell) throws ContentException {
    String type = Ascii.toUpperCase(cell);
    if (!STORAGE_TYPES.contains(type)) {
      throw new ContentException("must be one of " + String.join(", ", STORAGE_TYPES));
    }
    return type;
  }
}
