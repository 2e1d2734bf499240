package io.hdfsentropy.core.gauges;

import com.google.common.collect.EvictingQueue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Ordering;
import io.hdfsentropy.core.stats.Medians;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Queue;

/**
 * A rate that changes only on lasting evidence, because every change moves blocks. Samples that
 * were taken under load give a first figure, but never change one. Not thread-safe.
 */
public final class LastingRate {
  public static final int FIRST_SAMPLES = 5;

  private static final int QUIET_SAMPLES_OF_A_FIRM_START = 3;
  private static final int RECENT_SAMPLES = 12;
  private static final int SAMPLES_THAT_MUST_AGREE = 10;

  /** A rate that is off by less than this is left alone. */
  private static final double BAND = 0.15;

  /** The band of a figure that was found under load. */
  private static final double PROVISIONAL_BAND = 0.10;

  private final List<Double> firstSamples = new ArrayList<>();
  private final Queue<Double> quietSamples = EvictingQueue.create(RECENT_SAMPLES);
  private double value;
  private boolean firm;

  public LastingRate() {}

  /** Continues from what an earlier instance had found. */
  public LastingRate(double value, boolean firm, Collection<Double> quietSamples) {
    this.value = value;
    this.firm = firm;
    this.quietSamples.addAll(quietSamples);
  }

  /** Empty until there are enough samples. */
  public OptionalDouble value() {
    return value > 0 ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /** Whether the value comes from samples that nothing else disturbed. */
  public boolean isFirm() {
    return firm;
  }

  /** The latest quiet samples, oldest first. */
  public ImmutableList<Double> quietSamples() {
    return ImmutableList.copyOf(quietSamples);
  }

  /** A sample is quiet if the disk had little else to do. */
  public void add(double sample, boolean quiet) {
    if (quiet) {
      quietSamples.add(sample);
    }
    if (value == 0) {
      begin(sample);
    } else if (quiet && !firm && quietSamples.size() >= FIRST_SAMPLES) {
      value = Math.abs(value / quietMedian() - 1) > PROVISIONAL_BAND ? quietMedian() : value;
      firm = true;
    } else if (quiet && hasShifted()) {
      value = quietMedian();
    }
  }

  private void begin(double sample) {
    firstSamples.add(sample);
    if (firstSamples.size() == FIRST_SAMPLES) {
      firm = quietSamples.size() >= QUIET_SAMPLES_OF_A_FIRM_START;
      // Other work only ever lowers a sample, but the very highest may be a fluke.
      value = firm ? quietMedian() : Ordering.natural().greatestOf(firstSamples, 2).get(1);
    }
  }

  private boolean hasShifted() {
    long above = quietSamples.stream().filter(sample -> sample > value * (1 + BAND)).count();
    long below = quietSamples.stream().filter(sample -> sample < value * (1 - BAND)).count();
    return Math.max(above, below) >= SAMPLES_THAT_MUST_AGREE;
  }

  private double quietMedian() {
    return Medians.of(quietSamples, Double::doubleValue);
  }
}
