package io.hdfsentropy.balancer;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.collect.Comparators;
import io.hdfsentropy.settings.InvalidSettingException;
import java.time.Duration;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.StringUtils;

/** Reads sizes and times with Hadoop's suffixes, and names the culprit if it cannot. */
final class Quantities {
  static final Duration FOR_EVER = Duration.ofDays(365L * 100);

  private Quantities() {}

  static long positiveSize(String name, String text) {
    try {
      long value = StringUtils.TraditionalBinaryPrefix.string2long(text);
      if (value > 0) {
        return value;
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      // Reported below, like a value that is too small.
    }
    throw new InvalidSettingException(
        name + " is " + quote(text) + " but must be a whole number above 0, such as 8 or 500g");
  }

  /** A bare number means seconds. */
  static Duration positiveTime(String name, String text) {
    try {
      long millis = new Configuration(false).getTimeDuration(name, text, SECONDS, MILLISECONDS);
      if (millis > 0) {
        return Comparators.min(Duration.ofMillis(millis), FOR_EVER);
      }
    } catch (NumberFormatException e) {
      // Reported below, like a value that is too small.
    }
    throw new InvalidSettingException(
        name + " is " + quote(text) + " but must be a time above 0, such as 90s or 6h");
  }
}
