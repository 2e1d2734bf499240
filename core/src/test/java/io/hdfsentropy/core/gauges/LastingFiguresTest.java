package io.hdfsentropy.core.gauges;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LastingFiguresTest {
  private static final int SAMPLES_OF_A_MONTH = 30 * 144;

  @Property(seed = "17", tries = 200)
  void noiseAndLoadNeverChangeAFirmRate(@ForAll long seed) {
    Random random = new Random(seed);
    LastingRate rate = new LastingRate();
    Stream.generate(() -> 200 + 10 * random.nextGaussian())
        .limit(5)
        .forEach(sample -> rate.add(sample, true));
    double first = rate.value().orElseThrow();

    for (int i = 0; i < SAMPLES_OF_A_MONTH; i++) {
      boolean quiet = random.nextBoolean();
      rate.add(quiet ? 200 + 10 * random.nextGaussian() : 200 * random.nextDouble(), quiet);
    }

    assertThat(first).isCloseTo(200, withinPercentage(10));
    assertThat(rate.value()).hasValue(first);
  }

  @Test
  void lastingChangeCountsAfterTenSamples() {
    LastingRate rate = new LastingRate(200, true, Collections.nCopies(12, 200.0));

    add(rate, 9, 100, true);
    assertThat(rate.value()).hasValue(200);
    add(rate, 1, 100, true);
    assertThat(rate.value()).hasValue(100);
  }

  @ParameterizedTest
  @CsvSource({"120, 200", "185, 185"})
  void rateFoundUnderLoadGivesWayToQuietSamplesOnlyIfItIsFarOff(double underLoad, double lasting) {
    LastingRate rate = new LastingRate();
    add(rate, 3, underLoad / 2, false);
    add(rate, 1, underLoad, false);
    assertThat(rate.value()).isEmpty();
    add(rate, 1, 900, false);
    assertThat(rate.value()).hasValue(underLoad);
    assertThat(rate.isFirm()).isFalse();

    add(rate, 5, 200, true);

    assertThat(rate.value()).hasValue(lasting);
    assertThat(rate.isFirm()).isTrue();
  }

  @Test
  void reliabilityIgnoresAnOddFaultFollowsLastingOnesInStepsAndRecovers() {
    LastingReliability reliability = new LastingReliability();
    Set<Double> values = new HashSet<>();
    for (int minute = 0; minute < 10_000; minute++) {
      reliability.addRead(minute % 100 == 0);
    }
    assertThat(reliability.value()).isEqualTo(1);

    for (int minute = 0; minute < 10_000; minute++) {
      reliability.addRead(minute % 4 == 0);
      values.add(reliability.value());
    }
    assertThat(reliability.value()).isCloseTo(0.75, within(0.051));
    assertThat(values).hasSizeLessThan(7);

    IntStream.range(0, 1440).forEach(minute -> reliability.addRead(false));
    assertThat(reliability.value()).isEqualTo(1);
  }

  @Test
  void sampleCountsAllThatTheDiskMovedAndRefusesWhatACacheGave() {
    RateSample contended = RateSample.of(50_000_000, 1, moved(180_000_000), 1).orElseThrow();
    assertThat(contended.bytesPerSecond).isEqualTo(180e6);
    assertThat(contended.quiet).isFalse();

    assertThat(RateSample.of(160_000_000, 1, moved(160_100_000), 0.2).orElseThrow().quiet)
        .as("beside seeks")
        .isFalse();
    assertThat(RateSample.of(190_000_000, 1, moved(190_100_000), 0.05).orElseThrow().quiet)
        .isTrue();
    assertThat(RateSample.of(50_000_000, 0.02, moved(10_000_000), 0)).isEmpty();
  }

  private static DiskCounters moved(long bytes) {
    return DiskCounters.of(100, 100, bytes, 0, 1, 1, 0);
  }

  private static void add(LastingRate rate, int times, double sample, boolean quiet) {
    IntStream.range(0, times).forEach(i -> rate.add(sample, quiet));
  }
}
