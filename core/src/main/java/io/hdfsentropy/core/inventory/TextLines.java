package io.hdfsentropy.core.inventory;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;

/** The lines of a tool's text, however a terminal or a paste has spaced them. */
final class TextLines {
  private static final int MAX_LINE_LENGTH = 1_000;
  private static final Splitter LINES = Splitter.on(CharMatcher.anyOf("\r\n")).omitEmptyStrings();

  private TextLines() {}

  /** With their white space collapsed. Longer ones than any tool prints are left out. */
  static Iterable<String> of(String text) {
    return Iterables.transform(
        Iterables.filter(LINES.split(text), line -> line.length() <= MAX_LINE_LENGTH),
        line -> CharMatcher.whitespace().trimAndCollapseFrom(line, ' '));
  }

  /** Digits with the decimal mark of any locale. */
  static double decimal(String digits) {
    return Double.parseDouble(digits.replace(',', '.'));
  }
}
