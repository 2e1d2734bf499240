package io.hdfsentropy.balancer.options;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Range;
import com.google.common.primitives.Doubles;
import io.hdfsentropy.support.settings.Units;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** What -pace and -maxSlowdown ask for. */
public final class PaceOptions {
  private static final String LEARNED = "learned";
  private static final ImmutableSet<String> RULES = ImmutableSet.of("auto", "aimd", LEARNED);
  private static final Range<Double> PERCENTS = Range.closed(1.0, 1000.0);

  public final OptionalLong fixedBytesPerSecond;
  public final boolean isLearned;

  /** The bound on the clients' slowdown, as a fraction. */
  public final OptionalDouble maxSlowdown;

  PaceOptions(BalancerFlags flags) {
    String rule = Ascii.toLowerCase(flags.pace);
    isLearned = rule.equals(LEARNED);
    fixedBytesPerSecond =
        RULES.contains(rule) ? OptionalLong.empty() : OptionalLong.of(size(flags.pace));
    maxSlowdown =
        flags.maxSlowdown == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(percent(flags.maxSlowdown) / 100);
    if (fixedBytesPerSecond.isPresent() && maxSlowdown.isPresent()) {
      throw new BadFlagException("-maxSlowdown cannot be kept at a fixed -pace");
    }
  }

  private static long size(String text) {
    return Units.size(text)
        .orElseThrow(
            () ->
                new BadFlagException(
                    "-pace is "
                        + quote(text)
                        + " but must be auto, aimd, learned, or bytes a second such as 50m"));
  }

  private static double percent(String text) {
    Double percent = Doubles.tryParse(CharMatcher.is('%').trimTrailingFrom(text));
    if (percent == null || !PERCENTS.contains(percent)) {
      throw new BadFlagException(
          "-maxSlowdown is " + quote(text) + " but must be a percentage from 1 to 1000");
    }
    return percent;
  }
}
