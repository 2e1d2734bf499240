package io.hdfsentropy.core.heat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class HeatTableTest {
  private final HeatTable table = new HeatTable(0.6, 100);

  @Test
  void heatIsAMovingAverageOfTheShareOfAccesses() {
    table.record(1, 75);
    table.record(2, 25);
    table.closePeriod();
    table.record(1, 1);
    table.record(2, 9);
    table.closePeriod();

    assertThat(table.heatOf(1)).isCloseTo(0.6 * 0.1 + 0.4 * 0.45, within(1e-12));
    assertThat(table.heatOf(2)).isCloseTo(0.6 * 0.9 + 0.4 * 0.15, within(1e-12));
    assertThat(table.heatOf(3)).isZero();
  }

  @Test
  void heatIsUsableBeforeTheFirstPeriodCloses() {
    table.record(1, 3);
    table.record(2, 1);

    assertThat(table.heatOf(1)).isCloseTo(0.45, within(1e-12));
  }

  @Test
  void firstAccessOfAPeriodDoesNotOutshineAHotFile() {
    table.record(1, 10);
    table.record(2, 90);
    table.closePeriod();
    table.record(3, 1);

    assertThat(table.heatOf(3)).isPositive().isLessThan(table.heatOf(1));
  }

  @Test
  void floodOfColdFilesNeitherGrowsTheTableNorEvictsHotOnes() {
    HeatTable large = new HeatTable(0.6, 200_000);
    large.record(-1, 5);
    for (long file = 0; file < 3_000_000; file++) {
      large.record(file, 1);
    }
    assertThat(large.size()).isLessThanOrEqualTo(200_000);
    assertThat(large.heatOf(-1)).isCloseTo(0.6 * 5 / 3_000_005, within(1e-12));
  }

  @Test
  void fileThatWarmsUpDuringAFloodIsKept() {
    for (long file = 0; file < 10_000; file++) {
      table.record(file, 1);
      if (file >= 5_000 && file % 20 == 0) {
        table.record(-1, 1);
      }
    }
    assertThat(table.heatOf(-1)).isCloseTo(0.6 * 250 / 10_250, within(1e-12));
  }

  @Test
  void onlyWhatIsReadInTwoPeriodsRunningLasts() {
    table.record(1, 10);
    table.record(2, 500);
    table.closePeriod();
    assertThat(table.lastinglyHottest(9)).isEmpty();
    table.record(1, 12);
    table.record(3, 500);
    table.closePeriod();
    assertThat(table.lastinglyHottest(9)).containsOnly(Map.entry(1L, 10));
  }

  @Test
  void heatFromElsewhereRaisesAFileButNeverCountsTwice() {
    table.record(1, 3);
    table.record(2, 1);

    table.raiseTo(new HeatSnapshot(Map.of(1L, 0.1, 2L, 0.3, 3L, 0.2, 4L, 0.0), 4), 0);
    table.raiseTo(table.snapshot(), 0);

    assertThat(table.snapshot().heats).containsOnlyKeys(1L, 2L, 3L);
    assertThat(table.heatOf(1)).isCloseTo(0.45, within(1e-12));
    assertThat(table.heatOf(2)).isCloseTo(0.3, within(1e-12));
    assertThat(table.heatOf(3)).isCloseTo(0.2, within(1e-12));
  }

  @Test
  void heatFromElsewhereKeepsToTheBound() {
    LongStream.rangeClosed(1, 1000)
        .forEach(file -> table.raiseTo(new HeatSnapshot(Map.of(file, file / 1000.0), 0), 0));

    assertThat(table.size()).isLessThanOrEqualTo(100);
    assertThat(table.heatOf(1000)).isEqualTo(1);
  }

  @Test
  void firstAccessDoesNotOutrankHeatFromElsewhere() {
    table.raiseTo(new HeatSnapshot(Map.of(1L, 0.01), 1000), 0);
    table.record(2, 1);

    assertThat(table.hottest(2).keySet()).containsExactly(1L, 2L);
  }
}
