package io.hdfsentropy.cli.common;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** Columns that are as wide as their widest cell. */
public final class TextTable {
  private final String alignments;
  private final List<List<String>> rows = new ArrayList<>();

  /** The alignments are a letter for each column: l for left, r for right. */
  public TextTable(String alignments, String... headers) {
    this.alignments = alignments;
    add(headers);
  }

  public void add(String... cells) {
    checkArgument(cells.length == alignments.length(), "wrong number of cells");
    rows.add(
        Arrays.stream(cells)
            .map(cell -> CharMatcher.javaIsoControl().replaceFrom(cell, '?'))
            .collect(toImmutableList()));
  }

  public void printTo(PrintWriter out) {
    int[] widths = new int[alignments.length()];
    rows.forEach(row -> Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("  ");
      for (int i = 0; i < widths.length; i++) {
        line.add(
            alignments.charAt(i) == 'r'
                ? Strings.padStart(row.get(i), widths[i], ' ')
                : Strings.padEnd(row.get(i), widths[i], ' '));
      }
      out.println(CharMatcher.is(' ').trimTrailingFrom(line.toString()));
    }
  }
}
