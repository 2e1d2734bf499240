package io.hdfsentropy.cli.disks.inventory;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;

/** The lines of a tool's text, however a terminal or a paste has spaced them. */
final class TextLines {
  private static final int MAX_LINE_LENGTH = 1_000;
  private static final Splitter LINES = Splitter.on(CharMatcher.anyOf("\r\n")).omitEmptyStrings();

  private TextLines() {}

  /** Returns the lines with white space collapsed, except any longer than a tool would print. */
  static Iterable<String> of(String text) {
    return Iterables.transform(
        Iterables.filter(LINES.split(text), line -> line.length() <= MAX_LINE_LENGTH),
        line -> CharMatcher.whitespace().trimAndCollapseFrom(line, ' '));
  }

  /** Parses a number whose decimal mark is a point or a comma. */
  static double decimal(String digits) {
    return Double.parseDouble(digits.replace(',', '.'));
  }
}
