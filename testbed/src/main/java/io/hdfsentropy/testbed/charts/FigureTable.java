package io.hdfsentropy.testbed.charts;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Markdown table whose first column has labels, and whose other cells begin with a number. */
record FigureTable(String title, ImmutableList<String> series, ImmutableList<Row> rows) {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");

  /** The figures are kept as they are written, so that a chart rounds as its table does. */
  record Row(String label, ImmutableList<String> figures) {}

  static FigureTable parse(List<String> lines) {
    List<String> header = cells(lines.get(0));
    return new FigureTable(
        header.get(0),
        ImmutableList.copyOf(header.subList(1, header.size())),
        lines.stream().skip(2).map(FigureTable::row).collect(toImmutableList()));
  }

  DoubleSummaryStatistics range() {
    return rows.stream()
        .flatMap(row -> row.figures().stream())
        .mapToDouble(Double::parseDouble)
        .summaryStatistics();
  }

  private static Row row(String line) {
    List<String> cells = cells(line);
    return new Row(
        cells.get(0), cells.stream().skip(1).map(FigureTable::figure).collect(toImmutableList()));
  }

  private static String figure(String cell) {
    Matcher number = NUMBER.matcher(cell);
    checkArgument(number.lookingAt(), "This cell does not begin with a number: %s", cell);
    return number.group();
  }

  private static List<String> cells(String line) {
    return Splitter.on('|').trimResults().omitEmptyStrings().splitToList(line.replace("`", ""));
  }
}
