package io.hdfsentropy.cli.disks.inventory;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Range;
import io.hdfsentropy.core.text.ContentException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** One measurement of a sequential read rate, by any tool. */
@AutoValue
abstract class RateReading {
  /** Random-read benchmarks use smaller requests than this. */
  static final int LARGE_REQUEST_BYTES = 100 * 1024;

  private static final Range<Double> PLAUSIBLE_BYTES_PER_SECOND = Range.closed(1e4, 1e12);
  private static final Pattern PARTITION =
      Pattern.compile("^(/dev/(?:sd|x?vd)[a-z]+)\\d+$|^(/dev/nvme\\d+n\\d+)p\\d+$");

  abstract double bytesPerSecond();

  /** The devices or files that were read together; empty if the output does not say. */
  abstract ImmutableSet<String> targets();

  /** A key that is equal for all runs of one command; empty if the output shows no command. */
  abstract Optional<Object> command();

  /** Why the rate may be wrong. */
  abstract ImmutableList<String> caveats();

  static RateReading of(
      double bytesPerSecond,
      Collection<String> targets,
      Optional<Object> command,
      List<String> caveats)
      throws ContentException {
    if (Double.isNaN(bytesPerSecond) || !PLAUSIBLE_BYTES_PER_SECOND.contains(bytesPerSecond)) {
      throw new ContentException(
          "has the implausible rate of " + bytesPerSecond + " bytes a second");
    }
    return new AutoValue_RateReading(
        bytesPerSecond,
        targets.stream()
            .map(path -> PARTITION.matcher(path).replaceFirst("$1$2"))
            .collect(toImmutableSet()),
        command,
        ImmutableList.copyOf(caveats));
  }
}
