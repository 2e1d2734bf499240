package io.hdfsentropy.cli;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Guesses what an argument that no command takes was meant to be. */
final class Suggestions {
  private static final int MAX_WORD_LENGTH = 40;

  private Suggestions() {}

  static Optional<String> forUnknown(String argument, CommandSpec subcommand) {
    String word = bare(Splitter.on('=').split(argument).iterator().next());
    if (argument.startsWith("-")) {
      return nearest(word, subcommand.options().stream().map(OptionSpec::longestName));
    }
    if (!subcommand.subcommands().isEmpty()) {
      return nearest(word, subcommand.subcommands().keySet().stream());
    }
    String fileFlags =
        subcommand.options().stream()
            .filter(option -> option.paramLabel().equals("FILE"))
            .map(OptionSpec::longestName)
            .collect(joining(", "));
    return fileFlags.isEmpty()
        ? Optional.empty()
        : Optional.of("A file needs one of these flags before it: " + fileFlags);
  }

  private static Optional<String> nearest(String word, Stream<String> names) {
    if (word.length() < 2 || word.length() > MAX_WORD_LENGTH) {
      return Optional.empty();
    }
    return names
        .filter(
            name ->
                bare(name).contains(word)
                    || word.contains(bare(name))
                    || edits(word, bare(name)) <= (word.length() < 4 ? 1 : 2))
        .min(Comparator.comparingInt(name -> edits(word, bare(name))))
        .map(name -> "Did you mean " + name + "?");
  }

  private static String bare(String name) {
    return Ascii.toLowerCase(CharMatcher.anyOf("-_").removeFrom(name));
  }

  /** Returns the Levenshtein distance between two words. */
  private static int edits(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int[] above = row.clone();
      row[0] = i + 1;
      for (int j = 0; j < to.length(); j++) {
        row[j + 1] =
            Ints.min(
                above[j + 1] + 1, row[j] + 1, above[j] + (from.charAt(i) == to.charAt(j) ? 0 : 1));
      }
    }
    return row[to.length()];
  }
}
