package io.hdfsentropy.support.disks;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.base.CharMatcher;
import io.hdfsentropy.core.text.ContentException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads one file's numbers in any common notation. "1,200" may be 1.2 or 1200, so it is accepted
 * only if the file's other numbers show which mark is the decimal one.
 */
final class NumberReader {
  private static final int MAX_LENGTH = 40;
  private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern SPACED_GROUP =
      Pattern.compile("(?<=\\d)[ \u00a0\u202f\u2009'\u2019](?=\\d{3}(?!\\d))");

  private enum Notation {
    DECIMAL_POINT('.', ','),
    DECIMAL_COMMA(',', '.');

    private final char decimalMark;
    private final char groupMark;
    private final Pattern pattern;

    Notation(char decimalMark, char groupMark) {
      this.decimalMark = decimalMark;
      this.groupMark = groupMark;
      this.pattern =
          Pattern.compile(
              "[+-]?(?=D?\\d)(\\d*|[1-9]\\d{0,2}(G\\d{3})+)(D\\d*)?([eE][+-]?\\d+)?"
                  .replace("D", "[" + decimalMark + "]")
                  .replace("G", "[" + groupMark + "]"));
    }

    boolean accepts(String number) {
      return number.length() <= MAX_LENGTH && pattern.matcher(number).matches();
    }

    double read(String number) {
      return Double.parseDouble(
          CharMatcher.is(groupMark).removeFrom(number).replace(decimalMark, '.'));
    }
  }

  private final Set<Notation> notationsSeen = EnumSet.noneOf(Notation.class);
  private final boolean pointIsDecimalByDefault;

  NumberReader(Sheet sheet) {
    // Spreadsheets choose the semicolon in the locales where 1.200 is twelve hundred.
    pointIsDecimalByDefault = sheet.delimiter != ';';
    for (Sheet.Row row : sheet.rows) {
      row.cells.forEach(
          (column, cell) -> {
            if (column.isNumeric()) {
              List<Notation> possible = possibleNotations(withoutSpacing(cell));
              if (possible.size() == 1) {
                notationsSeen.addAll(possible);
              }
            }
          });
    }
  }

  double read(String cell) throws ContentException {
    String number = withoutSpacing(cell);
    List<Notation> possible = possibleNotations(number);
    if (possible.isEmpty()) {
      throw new ContentException("is not a number");
    }
    if (!AMBIGUOUS.matcher(number).matches()) {
      return possible.get(0).read(number);
    }
    if (pointIsDecimalByDefault
        && number.contains(".")
        && !notationsSeen.contains(Notation.DECIMAL_COMMA)) {
      return Notation.DECIMAL_POINT.read(number);
    }
    if (notationsSeen.size() == 1) {
      return notationsSeen.iterator().next().read(number);
    }
    throw new ContentException(
        "could be a fraction or a thousands group; write "
            + CharMatcher.anyOf(".,").removeFrom(number)
            + " or "
            + number.replace(',', '.')
            + "0");
  }

  private static String withoutSpacing(String cell) {
    return SPACED_GROUP.matcher(cell).replaceAll("");
  }

  private static List<Notation> possibleNotations(String number) {
    return Arrays.stream(Notation.values())
        .filter(notation -> notation.accepts(number))
        .collect(toImmutableList());
  }
}
