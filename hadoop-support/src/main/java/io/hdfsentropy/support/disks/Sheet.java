package io.hdfsentropy.support.disks;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** A disks file cut into cells by column, whichever program saved it. */
final class Sheet {
  private static final int MAX_LINES_ABOVE_HEADER = 1_000;
  private static final int MAX_LINE_LENGTH = 10_000;

  /** Bounds the ignored column names: each repeated header may add some, and they are kept. */
  private static final int MAX_IGNORED_NAMED = 100;

  private static final char[] DELIMITERS = {',', ';', '\t', '|'};

  private static final CharMatcher PADDING = CharMatcher.whitespace();

  /** What hdfs --workers and pdsh put before each line of a host's output. */
  private static final Pattern WORKER_PREFIX = Pattern.compile("(?m)^[\\w.@-]{1,255}+: ");

  private static final Pattern HEADER_FROM_A_WORKER =
      Pattern.compile(WORKER_PREFIX.pattern() + "host,");

  /** The non-empty cells of one data row. */
  static final class Row {
    final long line;
    final Map<Column, String> cells = new EnumMap<>(Column.class);

    Row(long line) {
      this.line = line;
    }
  }

  final char delimiter;
  final List<Row> rows = new ArrayList<>();
  final Set<String> ignoredColumns = new LinkedHashSet<>();

  private final String fileName;
  private final MarkdownFilter markdown = new MarkdownFilter();
  private List<Optional<Column>> columns = ImmutableList.of();

  private Sheet(String fileName, char delimiter) {
    this.fileName = fileName;
    this.delimiter = delimiter;
  }

  static Sheet read(String fileName, String content) throws DisksFileException {
    String text =
        HEADER_FROM_A_WORKER.matcher(content).find()
            ? WORKER_PREFIX.matcher(content).replaceAll("")
            : content;
    BufferedReader reader = new BufferedReader(new StringReader(text));
    Iterator<String> lines = reader.lines().iterator();
    int start = 0;
    for (int number = 1; lines.hasNext() && number <= MAX_LINES_ABOVE_HEADER + 1; number++) {
      String line = lines.next();
      for (char delimiter : DELIMITERS) {
        if (line.length() <= MAX_LINE_LENGTH && looksLikeHeader(line, delimiter)) {
          Sheet sheet = new Sheet(fileName, delimiter);
          sheet.readRecords(text.substring(start), number);
          return sheet;
        }
      }
      start += line.length();
      start += text.startsWith("\r\n", start) ? 2 : 1;
    }
    throw new DisksFileException(
        fileName, "found no header with the columns host and rate_mb_per_s");
  }

  private static boolean looksLikeHeader(String line, char delimiter) {
    return !PADDING.trimLeadingFrom(line).startsWith("#")
        && isHeader(
            Splitter.on(delimiter).trimResults(PADDING.or(CharMatcher.is('"'))).splitToList(line));
  }

  private static boolean isHeader(List<String> cells) {
    return Stream.of(Column.HOST, Column.RATE_MB_PER_S)
        .allMatch(
            column -> cells.stream().map(Column::named).anyMatch(Optional.of(column)::equals));
  }

  private void readRecords(String text, int headerLine) throws DisksFileException {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setCommentMarker('#')
            .setIgnoreSurroundingSpaces(true)
            .get();
    long line = headerLine - 1L;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        line = headerLine - 1 + parser.getCurrentLineNumber();
        if (Arrays.stream(record.values()).mapToLong(cell -> cell.length() + 1).sum()
            > MAX_LINE_LENGTH) {
          throw new DisksFileException(
              fileName, line, "the row is longer than " + MAX_LINE_LENGTH + " characters");
        }
        readRecord(record.stream().map(PADDING::trimFrom).collect(toImmutableList()), line);
      }
    } catch (DisksFileException e) {
      throw e;
    } catch (IOException | UncheckedIOException e) {
      throw new DisksFileException(
          fileName,
          line + 1,
          "a quotation mark in the row that follows from here is not closed properly");
    }
  }

  private void readRecord(List<String> cells, long line) throws DisksFileException {
    if (cells.stream().allMatch(String::isEmpty) || cells.get(0).startsWith("#")) {
      return;
    }
    if (isHeader(cells)) {
      readHeader(cells, line);
      return;
    }
    if (markdown.drops(cells)) {
      return;
    }
    if (rows.size() == DisksFile.MAX_ROWS) {
      throw new DisksFileException(fileName, line, "more than " + DisksFile.MAX_ROWS + " rows");
    }
    Row row = new Row(line);
    for (int i = 0; i < cells.size(); i++) {
      String cell = cells.get(i);
      if (cell.isEmpty()) {
        continue;
      }
      if (i >= columns.size()) {
        throw new DisksFileException(
            fileName,
            line,
            "the cell "
                + quote(cell)
                + " has no column; write numbers without thousands separators");
      }
      columns.get(i).ifPresent(column -> row.cells.put(column, cell));
    }
    rows.add(row);
  }

  /** A header may come again, as it does when each host's output is appended to one file. */
  private void readHeader(List<String> cells, long line) throws DisksFileException {
    columns = new ArrayList<>();
    for (String cell : cells) {
      Optional<Column> column = Column.named(cell);
      if (column.isPresent() && columns.contains(column)) {
        throw new DisksFileException(
            fileName, line, "the column " + column.get().header() + " appears twice");
      }
      if (!column.isPresent() && !cell.isEmpty() && ignoredColumns.size() < MAX_IGNORED_NAMED) {
        ignoredColumns.add(cell);
      }
      columns.add(column);
    }
  }
}
