package io.hdfsentropy.support.settings;

import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.slf4j.Logger;

/** One setting: its name, default, range and meaning. */
public final class Setting<T> {
  private static final int MAX_LENGTH = 4096;

  private final String name;
  private final String defaultText;
  private final String range;
  private final String meaning;
  private final Function<String, Optional<T>> parser;

  Setting(String name, String defaultText, Syntax<T> syntax, String meaning) {
    this.name = name;
    this.defaultText = defaultText;
    this.range = syntax.range;
    this.parser = syntax.parser;
    this.meaning = meaning;
  }

  public String name() {
    return name;
  }

  public T defaultValue() {
    return parse(name, defaultText);
  }

  /** Returns the value, or throws if it is invalid, since a command should stop at a mistake. */
  public T get(Configuration conf) {
    String text;
    try {
      text = conf.getTrimmed(name, "");
    } catch (IllegalStateException e) {
      throw new InvalidSettingException(name + " refers to variables that do not resolve");
    }
    return text.isEmpty() ? defaultValue() : parse(name, text);
  }

  /** Logs a bad value and uses the default, since a plugin must not keep a NameNode down. */
  public T getOrDefault(Configuration conf, Logger log) {
    try {
      return get(conf);
    } catch (InvalidSettingException e) {
      log.error("{}; using {} instead", e.getMessage(), defaultText);
      return defaultValue();
    }
  }

  /** Reads a value that was given under another name, such as a flag's. */
  public T parse(String givenAs, String text) {
    Optional<T> value = text.length() <= MAX_LENGTH ? parser.apply(text) : Optional.empty();
    return value.orElseThrow(() -> new InvalidSettingException(givenAs, text, range));
  }

  /** The setting's row in the manual. */
  String describe() {
    return "| `" + name + "` | `" + defaultText + "` | " + range + " | " + meaning + " |";
  }
}
