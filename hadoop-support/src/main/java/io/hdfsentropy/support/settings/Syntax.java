package io.hdfsentropy.support.settings;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Range;
import com.google.common.collect.Sets;
import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.text.Figures;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The values that a setting accepts, and how they are written. */
final class Syntax<T> {
  private static final Pattern NOT_IN_A_PATH = Pattern.compile("[:*]|//|[\\s;]/|/\\.\\.?(/|$)");

  final String range;
  final Function<String, Optional<T>> parser;

  private Syntax(String range, Function<String, Optional<T>> parser) {
    this.range = range;
    this.parser = parser;
  }

  static Syntax<String> path() {
    return new Syntax<>("an absolute path, or a name on the class path", Optional::of);
  }

  static Syntax<String> absolutePath() {
    return new Syntax<>(
        "an absolute path", text -> Optional.of(text).filter(path -> path.startsWith("/")));
  }

  /** An empty value means the default, so the empty list needs a word. */
  static Syntax<ImmutableList<String>> hdfsPaths() {
    return new Syntax<>(
        "none, or absolute paths in HDFS with commas between them",
        text -> {
          if (Ascii.equalsIgnoreCase(text, "none")) {
            return Optional.of(ImmutableList.of());
          }
          return Optional.of(
                  ImmutableList.copyOf(
                      Splitter.on(',').trimResults().omitEmptyStrings().split(text)))
              .filter(paths -> paths.stream().allMatch(Syntax::isHdfsPath));
        });
  }

  static Syntax<Boolean> trueOrFalse() {
    Map<String, Boolean> values = ImmutableMap.of("true", true, "false", false);
    return new Syntax<>(
        "true or false", text -> Optional.ofNullable(values.get(Ascii.toLowerCase(text))));
  }

  static Syntax<Double> fraction() {
    return new Syntax<>("above 0 and at most 1", text -> number(text).filter(Syntax::isFraction));
  }

  static Syntax<Double> weight() {
    return new Syntax<>(
        "0, or from 0.001 to 1000000",
        text -> number(text).filter(value -> value == 0 || (value >= 1e-3 && value <= 1e6)));
  }

  /** Takes 90%, 90 and 0.9 alike; the range leaves no value that could be read both ways. */
  static Syntax<Double> fullness() {
    return new Syntax<>(
        "from 10% to 100%",
        text ->
            number(CharMatcher.is('%').trimTrailingFrom(text).trim())
                .map(value -> value > 1 || text.endsWith("%") ? value / 100 : value)
                .filter(value -> value >= 0.1 && value <= 1));
  }

  static Syntax<Duration> duration() {
    return new Syntax<>(
        "a time from 1s to 365d",
        text -> Units.time(text).filter(Range.closed(Duration.ofSeconds(1), Duration.ofDays(365))));
  }

  static Syntax<Long> bandwidth() {
    return new Syntax<>(
        "bytes a second, from 64k to 1t",
        text -> Units.size(text).filter(Range.closed(1L << 16, 1L << 40)));
  }

  static <E extends Enum<E>> Syntax<E> oneOf(Class<E> type) {
    Map<String, E> byName = Maps.uniqueIndex(EnumSet.allOf(type), Figures::word);
    return new Syntax<>(
        String.join(" or ", byName.keySet()),
        text -> Optional.ofNullable(byName.get(Ascii.toLowerCase(text))));
  }

  /** Takes true for all constants, and false for none. */
  static <E extends Enum<E>> Syntax<ImmutableSet<E>> someOf(Class<E> type) {
    Map<String, E> byName = Maps.uniqueIndex(EnumSet.allOf(type), Figures::word);
    return new Syntax<>(
        "true, false, or a list out of " + String.join(", ", byName.keySet()),
        text -> {
          Optional<Boolean> all = trueOrFalse().parser.apply(text);
          if (all.isPresent()) {
            return Optional.of(
                all.get() ? Sets.immutableEnumSet(byName.values()) : ImmutableSet.of());
          }
          List<String> names =
              Splitter.on(CharMatcher.anyOf(",").or(CharMatcher.whitespace()))
                  .omitEmptyStrings()
                  .splitToList(Ascii.toLowerCase(text));
          return !names.isEmpty() && byName.keySet().containsAll(names)
              ? Optional.of(
                  Sets.immutableEnumSet(Maps.filterKeys(byName, names::contains).values()))
              : Optional.empty();
        });
  }

  /** White space before a slash is a list that lacks a comma. */
  private static boolean isHdfsPath(String path) {
    return path.startsWith("/") && !NOT_IN_A_PATH.matcher(path).find();
  }

  private static boolean isFraction(double value) {
    return value > 0 && value <= 1;
  }

  private static Optional<Double> number(String text) {
    return Optional.ofNullable(Doubles.tryParse(text));
  }
}
