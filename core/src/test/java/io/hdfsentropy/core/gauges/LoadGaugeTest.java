package io.hdfsentropy.core.gauges;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hdfsentropy.core.measure.DiskLoad;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A hard disk of 200 MB/s, read once a second. */
class LoadGaugeTest {
  private static final double RATE = 200e6;
  private static final int READ_AHEAD = 512 << 10;

  private final LoadGauge gauge = new LoadGauge();
  private DiskCounters counters = DiskCounters.of(0, 0, 0, 0, 0, 0, 0);
  private long second;

  @BeforeEach
  void takeTheFirstReading() {
    assertThat(read(0)).isEmpty();
  }

  @Test
  void streamsThatAreMerelyOpenAreNoLoad() {
    assertThat(run(10, 0, 0, 0, 0, 100).streams()).isZero();

    DiskLoad busy = run(5, 1, 150, READ_AHEAD, 10, 105);

    assertThat(busy.streams()).isEqualTo(5);
    assertThat(busy.isSaturated()).isTrue();
    assertThat(busy.backlogSeconds()).isCloseTo(10.0 / 150, within(1e-9));
    assertThat(busy.readBytesPerSecond()).isCloseTo(150.0 * READ_AHEAD, withinPercentage(1));
  }

  @Test
  void readersThatBypassTheDataNodeShowInTheQueue() {
    assertThat(run(5, 1, 150, READ_AHEAD, 40, 0).streams()).isEqualTo(10);
  }

  @Test
  void slowClientsDoNotMakeADiskLookSlowOrBusy() {
    DiskLoad load = run(60, 0.05, 20, READ_AHEAD, 0, 40);

    assertThat(load.slowdown()).isEqualTo(1);
    assertThat(load.busy()).isCloseTo(0.05, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"110, 4096", "100, 524288", "380, 524288"})
  void saturatedDiskIsNotSlowWhateverItsSeeks(int requests, int bytesEach) {
    assertThat(run(60, 1, requests, bytesEach, 32, 32).slowdown()).isEqualTo(1);
  }

  @Test
  void diskAtATenthShowsWithinSecondsStaysSlowWhileShunnedAndIsTriedAgain() {
    run(600, 1, 380, READ_AHEAD, 4, 2);

    assertThat(run(20, 1, 30, READ_AHEAD, 4, 2).isSlow()).isTrue();
    assertThat(run(600, 0, 0, 0, 0, 0).isSlow()).isTrue();
    assertThat(run(7200, 0, 0, 0, 0, 0).isSlow()).isFalse();
  }

  @Test
  void diskThatEndsNothingHasStalledAndItsLoadStaysPlausible() {
    assertThat(run(9, 0, 0, 0, 3, 3).isSlow()).isFalse();

    DiskLoad hung = run(20_000, 0, 0, 0, 3, 3);

    assertThat(gauge.hasStalled()).isTrue();
    assertThat(hung.slowdown()).isEqualTo(DiskLoad.MAX_SLOWDOWN);
    assertThat(hung.isPlausible()).isTrue();
    assertThat(run(1, 1, 300, READ_AHEAD, 0, 0).isSlow()).isFalse();
  }

  @Test
  void readingIsSkippedWhenACounterWraps() {
    run(5, 1, 300, READ_AHEAD, 2, 2);
    counters =
        DiskCounters.of(
            counters.requests(), counters.reads(), counters.readBytes(), 0, 0.1, 0.1, 2);

    assertThat(read(2)).isEmpty();
    assertThat(run(1, 1, 300, READ_AHEAD, 2, 2).isPlausible()).isTrue();
  }

  private DiskLoad run(
      int seconds, double busy, int requests, long bytesEach, int inFlight, int open) {
    Optional<DiskLoad> load = Optional.empty();
    for (int i = 0; i < seconds; i++) {
      counters =
          DiskCounters.of(
              counters.requests() + requests,
              counters.reads() + requests,
              counters.readBytes() + requests * bytesEach,
              0,
              counters.busySeconds() + busy,
              counters.requestSeconds() + busy * Math.max(1, inFlight),
              inFlight);
      load = read(open);
    }
    return load.orElseThrow();
  }

  private Optional<DiskLoad> read(int open) {
    return gauge.update(counters, open, OptionalDouble.of(RATE), ++second * 1_000_000_000);
  }
}
