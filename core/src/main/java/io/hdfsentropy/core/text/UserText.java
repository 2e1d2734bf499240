package io.hdfsentropy.core.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Pattern;

/** Decodes users' text files, and makes their text safe to show in a message or a log line. */
public final class UserText {
  private static final int MAX_SHOWN_CHARACTERS = 200;
  private static final int MAX_SHOWN_ITEMS = 20;
  private static final CharMatcher CONTROLS =
      CharMatcher.javaIsoControl().or(CharMatcher.anyOf("\u2028\u2029"));

  private static final Pattern COLOUR_CODE = Pattern.compile("\\e\\[[0-9;]*[mK]");

  private UserText() {}

  /** Returns the text in quotes, on one line, and cut short if it is long. */
  public static String quote(String text) {
    return '"' + oneLine(text) + '"';
  }

  /** Returns the text on one line, and cut short if it is long. */
  public static String oneLine(String text) {
    return CONTROLS.replaceFrom(Ascii.truncate(text, MAX_SHOWN_CHARACTERS, "..."), '?');
  }

  /** Returns the text as one word of a shell command. */
  public static String shellWord(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  /** The first few of a list whose items are safe to show, and how many more there are. */
  public static String some(List<String> items) {
    String shown = String.join(", ", Iterables.limit(items, MAX_SHOWN_ITEMS));
    return items.size() > MAX_SHOWN_ITEMS
        ? shown + " and " + (items.size() - MAX_SHOWN_ITEMS) + " more"
        : shown;
  }

  /** Returns only the message's first line, since a NameNode's has its stack trace below. */
  public static String causeOf(Throwable failure) {
    String message = failure.getMessage() == null ? failure.toString() : failure.getMessage();
    return CONTROLS.replaceFrom(Splitter.on('\n').split(message).iterator().next(), '?');
  }

  /**
   * Reads UTF-8 or UTF-16, with or without a byte-order mark. All that counts in our files is
   * ASCII, so a legacy code page can garble only the comments.
   */
  public static String decode(byte[] content) {
    Charset charset = UTF_8;
    if (content.length >= 2) {
      if (content[0] == 0 || (content[0] == (byte) 0xFE && content[1] == (byte) 0xFF)) {
        charset = UTF_16BE;
      } else if (content[1] == 0 || (content[0] == (byte) 0xFF && content[1] == (byte) 0xFE)) {
        charset = UTF_16LE;
      }
    }
    return CharMatcher.is('\uFEFF').removeFrom(new String(content, charset));
  }

  /** Decodes a saved terminal session, and drops the colour codes that grep and jq leave. */
  public static String decodeSession(byte[] content) {
    return COLOUR_CODE.matcher(decode(content)).replaceAll("");
  }
}
