package io.hdfsentropy.cli.nodes;

import java.time.DateTimeException;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Dates a report by its live nodes' last heartbeats, which are seconds old. */
final class ContactTimes {
  /** Matches a time as java.util.Date prints it. */
  private static final Pattern TIME =
      Pattern.compile("\\w{3} (\\w{3} \\d{1,2} [\\d:]{8}) ([\\w+:-]{1,12}) (\\d{4})");

  private static final DateTimeFormatter READ =
      DateTimeFormatter.ofPattern("MMM d HH:mm:ss uuuu", Locale.ENGLISH);
  private static final DateTimeFormatter SHOWN =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ENGLISH);

  private ContactTimes() {}

  /** The zone stays as it is written, since CST and its like are ambiguous. */
  static Optional<String> latest(Stream<String> contacts) {
    return contacts
        .map(ContactTimes::sortable)
        .filter(Optional::isPresent)
        .map(Optional::get)
        .max(Comparator.naturalOrder());
  }

  private static Optional<String> sortable(String contact) {
    Matcher time = TIME.matcher(contact);
    try {
      return time.matches()
          ? Optional.of(
              SHOWN.format(READ.parse(time.group(1) + " " + time.group(3))) + " " + time.group(2))
          : Optional.empty();
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
