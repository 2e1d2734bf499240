package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.Iterables;
import java.text.DateFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.hadoop.util.StringUtils;

/** Sizes and times as the operator reads them. */
final class Formats {
  private static final int MAX_NAMES = 20;

  private Formats() {}

  static String size(long bytes) {
    return StringUtils.byteDesc(bytes);
  }

  static String time(Duration time) {
    long seconds = Math.round(time.toMillis() / 1000.0);
    return String.format(
        Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }

  /** In the stock balancer's format. */
  static String timeStamp() {
    return DateFormat.getDateTimeInstance().format(Date.from(Instant.now()));
  }

  /** A line that names the group's nodes to which something applies, if there are any. */
  static Optional<String> nodes(GroupPlan group, String what, IntPredicate applies) {
    List<String> names =
        IntStream.range(0, group.plan.nodes().size())
            .filter(applies)
            .mapToObj(i -> quote(group.hostName(i)))
            .sorted()
            .collect(toImmutableList());
    String more = names.size() > MAX_NAMES ? " and " + (names.size() - MAX_NAMES) + " more" : "";
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            group.type()
                + ": "
                + what
                + ": "
                + String.join(", ", Iterables.limit(names, MAX_NAMES))
                + more);
  }
}
