package io.hdfsentropy.core.pacing;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.auto.value.AutoValue;

/** The clients' reads that a DataNode finished in a span of time. */
@AutoValue
public abstract class ReadSample {
  public abstract String node();

  public abstract long fromMillis();

  abstract long toMillis();

  abstract long reads();

  /** The sum of the reads' durations. */
  abstract double readSeconds();

  public static ReadSample of(
      String node, long fromMillis, long toMillis, long reads, double readSeconds) {
    checkArgument(toMillis > fromMillis && reads > 0 && readSeconds > 0, "empty sample");
    return new AutoValue_ReadSample(node, fromMillis, toMillis, reads, readSeconds);
  }

  final long millis() {
    return toMillis() - fromMillis();
  }

  /** How many reads were running at once on average, by Little's law. */
  final double readers() {
    return 1000 * readSeconds() / (double) millis();
  }
}
