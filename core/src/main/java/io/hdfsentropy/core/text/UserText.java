package io.hdfsentropy.core.text;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;

/** Makes text from a user's file or setting safe to show in a message or a log line. */
public final class UserText {
  private static final int MAX_SHOWN_CHARACTERS = 200;
  private static final CharMatcher CONTROLS =
      CharMatcher.javaIsoControl().or(CharMatcher.anyOf("\u2028\u2029"));

  private UserText() {}

  /** Returns the text in quotes, on one line, and cut short if it is long. */
  public static String quote(String text) {
    return '"' + CONTROLS.replaceFrom(Ascii.truncate(text, MAX_SHOWN_CHARACTERS, "..."), '?') + '"';
  }
}
