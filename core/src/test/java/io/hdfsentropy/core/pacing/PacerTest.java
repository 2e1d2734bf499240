package io.hdfsentropy.core.pacing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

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
    start(AdaptivePacer.Trust.WHILE_ACCURATE, OptionalDouble.of(0.2), 0);
    assertThat(pair.run(60).moves()).isCloseTo(12, within(1e-6));
    assertThat(pacer.status(pair.now).rule()).isEqualTo(PaceStatus.Rule.FULL_SPEED);
  }

  @Test
  void yieldsWhenReadersComeAndSpeedsUpWhenTheyGo() {
    start(AdaptivePacer.Trust.NEVER, OptionalDouble.empty(), 0);
    pair.run(10);
    pair.readsPerSecond = 40;
    pair.run(5);
    assertThat(pair.run(60).moves()).isBetween(1.0, 2.0);
    pair.readsPerSecond = 0;
    pair.run(15);
    assertThat(pair.run(5).moves()).isCloseTo(12, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, false",
    "24, 1, false",
    "1, 0, false",
    "24, 0, false",
    "1, 10, true",
    "4, 10, true"
  })
  void slowdownStaysWithinItsBoundAndUsesMuchOfIt(int disks, int jmxSeconds, boolean clientsWait) {
    start(AdaptivePacer.Trust.WHILE_ACCURATE, OptionalDouble.of(0.2), 1000);
    pair.disks = disks;
    pair.jmxSeconds = jmxSeconds;
    pair.clientsWait = clientsWait;
    pair.run(400);
    assertThat(pair.run(600).slowdown()).isBetween(0.07, 0.2);
  }

  @Test
  void fewClientsThatOnlyHeartbeatsShowAreNotHiddenByEarlierMoves() {
    start(AdaptivePacer.Trust.NEVER, OptionalDouble.of(0.2), 0);
    pair.jmxSeconds = 0;
    pair.clientsWait = true;
    pair.run(10);
    pair.readsPerSecond = 80;
    pair.run(5);
    assertThat(pair.run(8).moves()).isLessThan(0.5);
  }

  @Test
  void modelTakesOverOnceAccurateAndGivesWayWhenItsErrorGrows() {
    start(AdaptivePacer.Trust.WHILE_ACCURATE, OptionalDouble.empty(), 40);
    pair.disks = 4;
    pair.run(20);
    assertThat(pacer.status(pair.now).rule()).isEqualTo(PaceStatus.Rule.AIMD);
    pair.run(240);
    assertThat(pacer.status(pair.now).rule()).isEqualTo(PaceStatus.Rule.LEARNED);
    assertThat(pacer.cost(PacedPair.move(false))).isPresent();
    assertThat(pacer.cost(PacedPair.move(true))).as("of a near pair").isEmpty();
    Random random = new Random(1);
    pair.moveNoise = () -> 0.3 + 2 * random.nextDouble();
    pair.run(30);
    assertThat(pacer.status(pair.now).rule()).isEqualTo(PaceStatus.Rule.AIMD);
    assertThat(pacer.status(pair.now).timeError().orElseThrow()).isGreaterThan(0.15);
  }

  @ParameterizedTest
  @CsvSource({"true, 6", "false, 0.05"})
  void shortCircuitReadersCountWhereTheDisksShowThem(boolean isMeasured, double clients) {
    start(AdaptivePacer.Trust.NEVER, OptionalDouble.empty(), 0);

    pacer.observe(
        Map.of("proxy", 0),
        isMeasured ? Map.of("proxy", 6) : Map.of(),
        List.of(ReadSample.of("proxy", 0, 1000, 1, 0.05)),
        1000);

    assertThat(pacer.harmPerByte("proxy", 1000)).isCloseTo(clients * (1 + clients), within(1e-9));
  }

  @Test
  void idleStreamsAndOwnMovesAreNoClientsOnAMeasuredNodeAndMovesHideNone() {
    start(AdaptivePacer.Trust.NEVER, OptionalDouble.empty(), 0);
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

  private void start(AdaptivePacer.Trust trust, OptionalDouble maxSlowdown, int readsPerSecond) {
    pacer = new AdaptivePacer(trust, maxSlowdown);
    pacer.beginPlan(
        Map.of("proxy", NodeRole.of(1, 0.5), "target", NodeRole.of(1, 1.1)),
        Long.MAX_VALUE,
        Duration.ofSeconds(1),
        0);
    pair = new PacedPair(pacer);
    pair.readsPerSecond = readsPerSecond;
  }
}
