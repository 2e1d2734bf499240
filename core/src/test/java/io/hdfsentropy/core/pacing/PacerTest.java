package io.hdfsentropy.core.pacing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hdfsentropy.core.pacing.learned.LearnedPace;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacerTest {
  private AdaptivePacer pacer;
  private PacedPair pair;

  @Test
  void fixedPaceHoldsItsRate() {
    assertThat(new PacedPair(new FixedPacer(1_500)).run(100).bytesPerSecond())
        .isCloseTo(1_500, withinPercentage(2));
  }

  @Test
  void idleClusterGetsFullSpeedThoughHeartbeatsCountTheMoves() {
    start(OptionalDouble.of(0.2), 0);
    assertThat(pair.run(12).moves()).as("until JMX would have shown readers").isZero();
    pair.run(2);
    assertThat(pair.run(60).moves()).isCloseTo(12, within(1e-6));
    assertThat(pacer.status(pair.now).rule()).isEqualTo(PaceStatus.Rule.FULL_SPEED);
  }

  @Test
  void yieldsWhenReadersComeAndSpeedsUpWhenTheyGo() {
    start(OptionalDouble.empty(), 0);
    pair.run(10);
    pair.readsPerSecond = 40;
    pair.run(5);
    assertThat(pair.run(60).moves()).isBetween(1.0, 2.0);
    pair.readsPerSecond = 0;
    pair.run(15);
    assertThat(pair.run(5).moves()).isCloseTo(12, within(1e-6));
  }

  @Test
  void busyNodeNeverLooksIdleBetweenCachedSamples() {
    pacer = new AdaptivePacer(PaceAdvisor.NONE, OptionalDouble.empty());
    pacer.beginPlan(Map.of(), 1, Duration.ofSeconds(3), 0);

    pacer.observe(
        Map.of("proxy", 0),
        Map.of("proxy", 0),
        List.of(ReadSample.of("proxy", 0, 12_000, 100, 3)),
        12_000);

    // Polls take time themselves, so the first after the cache's end comes well after 12 seconds.
    assertThat(pacer.harmPerByte("proxy", 12_000 + 15_000)).isPositive();
  }

  @Test
  void fewClientsThatOnlyHeartbeatsShowAreNotHiddenByEarlierMoves() {
    start(OptionalDouble.of(0.2), 0);
    pair.jmxSeconds = 0;
    pair.clientsWait = true;
    pair.run(20);
    pair.readsPerSecond = 80;
    pair.run(5);
    assertThat(pair.run(8).moves()).isLessThan(0.5);
  }

  @Test
  void modelTakesOverOnceFittedAndTellsItsError() {
    pacer = new AdaptivePacer(new LearnedPace(), OptionalDouble.empty());
    pair = PacedPair.planned(pacer, 4, 40);
    pair.run(20);
    assertThat(pacer.status(pair.now).rule()).isEqualTo(PaceStatus.Rule.AIMD);

    pair.run(240);
    assertThat(pacer.status(pair.now).rule()).isEqualTo(PaceStatus.Rule.LEARNED);
    assertThat(pacer.status(pair.now).timeError().orElseThrow()).isLessThan(0.15);
    assertThat(pacer.cost(PacedPair.move(false))).isPresent();
    assertThat(pacer.cost(PacedPair.move(true))).as("of a near pair").isEmpty();

    Random random = new Random(1);
    pair.moveNoise = () -> 0.3 + 2 * random.nextDouble();
    pair.run(30);
    assertThat(pacer.status(pair.now).timeError().orElseThrow()).isGreaterThan(0.15);
  }

  @ParameterizedTest
  @CsvSource({"true, 6", "false, 0.05"})
  void shortCircuitReadersCountWhereTheDisksShowThem(boolean isMeasured, double clients) {
    start(OptionalDouble.empty(), 0);

    pacer.observe(
        Map.of("proxy", 0),
        isMeasured ? Map.of("proxy", 6) : Map.of(),
        List.of(ReadSample.of("proxy", 0, 1000, 1, 0.05)),
        1000);

    assertThat(pacer.harmPerByte("proxy", 1000)).isCloseTo(clients * (1 + clients), within(1e-9));
  }

  @Test
  void idleStreamsAndOwnMovesAreNoClientsOnAMeasuredNodeAndMovesHideNone() {
    start(OptionalDouble.empty(), 0);
    pacer.observe(
        Map.of("proxy", 200, "target", 5), Map.of("proxy", 0, "target", 5), List.of(), 1000);
    IntStream.range(0, 10).forEach(move -> pacer.started(PacedPair.move(false), 1000));

    for (long now = 2000; now < 9000; now += 1000) {
      pacer.observe(
          Map.of("proxy", 210, "target", 15), Map.of("proxy", 7, "target", 8), List.of(), now);
    }

    assertThat(pacer.harmPerByte("proxy", 8000)).isZero();
    assertThat(pacer.harmPerByte("target", 8000)).isEqualTo(5 * (1 + 5));
  }

  private void start(OptionalDouble maxSlowdown, int readsPerSecond) {
    pacer = new AdaptivePacer(PaceAdvisor.NONE, maxSlowdown);
    pair = PacedPair.planned(pacer, 1, readsPerSecond);
  }
}
