package io.hdfsentropy.support.disks;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.Arrays;
import java.util.Optional;

/** The columns of the disks file. */
enum Column {
  HOST,
  RATE_MB_PER_S,
  POWER_ON_HOURS,
  STORAGE_TYPE,
  LIFE_HOURS,
  AS_OF,
  WEIGHT,
  MAX_TASKS,
  LINK_GBIT_PER_S;

  private static final CharMatcher WORD_BREAKS =
      CharMatcher.whitespace().or(CharMatcher.anyOf("_-"));

  static Optional<Column> named(String header) {
    String wanted = WORD_BREAKS.removeFrom(header);
    return Arrays.stream(values())
        .filter(column -> Ascii.equalsIgnoreCase(WORD_BREAKS.removeFrom(column.name()), wanted))
        .findFirst();
  }

  String header() {
    return Ascii.toLowerCase(name());
  }

  boolean isNumeric() {
    return this != HOST && this != STORAGE_TYPE && this != AS_OF;
  }
}
