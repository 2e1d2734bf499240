package io.hdfsentropy.core.pacing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.pacing.learned.LearnedPace;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SlowdownBudgetTest {
  private static final double BOUND = 0.2;

  private final AdaptivePacer pacer = new AdaptivePacer(PaceAdvisor.NONE, OptionalDouble.of(BOUND));

  @ParameterizedTest
  @CsvSource({
    "1, 1, false",
    "24, 1, false",
    "1, 0, false",
    "24, 0, false",
    "1, 0, true",
    "1, 10, true",
    "4, 10, true"
  })
  void slowdownMeetsItsBound(int disks, int jmxSeconds, boolean clientsWait) {
    PacedPair pair = PacedPair.planned(pacer, disks, 1000);
    pair.jmxSeconds = jmxSeconds;
    pair.clientsWait = clientsWait;
    pair.run(100);

    // The baselines take up to a sixth of the time.
    assertThat(pair.run(600).slowdown()).isBetween(0.75 * BOUND, 1.02 * BOUND);
  }

  @Test
  void allowanceIsUsedRightAfterTheBaselineWithTwoThirdsSetAsideForWriteBacks() {
    PacedPair pair = PacedPair.planned(pacer, 4, 100);
    pair.run(9);

    assertThat(pair.run(10).slowdown()).isCloseTo(BOUND / 3, withinPercentage(20));
    PaceStatus status = pacer.status(pair.now);
    assertThat(status.sumOfSlowdowns() / (double) status.timedReads())
        .isCloseTo(BOUND / 3, withinPercentage(30));
    assertThat(status.rule()).isEqualTo(PaceStatus.Rule.MAX_SLOWDOWN);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10})
  void writeBackIsPaidForBeforeItIsFelt(int jmxSeconds) {
    PacedPair pair = PacedPair.planned(pacer, 4, 100);
    pair.jmxSeconds = jmxSeconds;
    // A write takes four times as long as a read.
    pair.writeBackFactor = 4;

    double[] halfMinutes = DoubleStream.generate(() -> pair.run(30).slowdown()).limit(10).toArray();

    assertThat(Doubles.max(halfMinutes)).isLessThan(1.25 * BOUND);
    assertThat(halfMinutes[9]).isGreaterThan(0.8 * BOUND);
  }

  /** A write then takes 200 times as long as a read, as with large blocks and small reads. */
  @Test
  void writeBacksThatProveHarmlessCostLittleHoweverLargeTheirForecast() {
    PacedPair pair = PacedPair.planned(pacer, 12, 4000);
    pair.secondsARead = 0.001;
    pair.jmxSeconds = 10;
    pair.run(700);

    assertThat(pair.run(500).slowdown()).isBetween(0.8 * BOUND, 1.1 * BOUND);
  }

  @Test
  void forecastThatIsTooBoldIsCorrectedWithinSeconds() {
    PacedPair pair = PacedPair.planned(pacer, 4, 100);
    pair.harmFactor = 8;
    pair.run(20);

    assertThat(pair.run(20).slowdown()).isLessThan(BOUND);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 5})
  void measuredReadsCorrectAWrongForecast(double harmFactor) {
    PacedPair pair = PacedPair.planned(pacer, 4, 100);
    pair.harmFactor = harmFactor;
    pair.run(280);

    assertThat(pair.run(300).slowdown()).isCloseTo(BOUND, withinPercentage(10));
  }

  @ParameterizedTest
  @CsvSource({"6, 0", "6, 30", "3, 30"})
  void harmBeyondTheBoundIsRepaid(double harmFactor, int writeBackSeconds) {
    PacedPair pair = PacedPair.planned(pacer, 4, 100);
    pair.harmFactor = harmFactor;
    pair.writeBackSeconds = writeBackSeconds;

    assertThat(pair.run(500).slowdown()).isBetween(0.75 * BOUND, 1.1 * BOUND);
  }

  @Test
  void forecastThatIsTooCautiousIsMadeUpForOnceWriteBacksProveHarmless() {
    PacedPair pair = PacedPair.planned(pacer, 4, 100);
    pair.harmFactor = 0.5;
    pair.run(120);

    assertThat(pair.run(40).slowdown()).isBetween(0.8 * BOUND, 1.25 * BOUND);
  }

  @Test
  void readsThatGrowSlowerByThemselvesStopTheMovesOnlyUntilTheNextBaseline() {
    PacedPair pair = PacedPair.planned(pacer, 4, 100);
    pair.run(30);
    pair.readNoise = () -> 2;
    pair.run(900);

    assertThat(pair.run(200).slowdown()).isGreaterThan(0.7 * BOUND);
  }

  /** The baselines are noisy too, so it takes many of them to show the mean. */
  @Test
  void noiseLargerThanTheBoundDoesNotMakeItTimid() {
    Random random = new Random(1);
    PacedPair pair = PacedPair.planned(pacer, 1, 20);
    pair.readNoise = () -> 0.5 + random.nextDouble();

    assertThat(pair.run(50_000).slowdown()).isBetween(0.8 * BOUND, 1.25 * BOUND);
  }

  /** Blocks of 128 MiB, twelve disks, and Hadoop's default cache of JMX figures. */
  @Test
  void movesOfManySecondsKeepTheBoundMinuteByMinute() {
    PacedPair pair = PacedPair.planned(pacer, 12, 400);
    pair.moveMillis = 8_000;
    pair.jmxSeconds = 10;
    pair.run(30);

    double[] minutes = DoubleStream.generate(() -> pair.run(60).slowdown()).limit(20).toArray();

    assertThat(Doubles.max(minutes)).isLessThan(1.25 * BOUND);
    assertThat(Stats.meanOf(minutes)).isGreaterThan(0.7 * BOUND);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10})
  void restsBetweenLongMovesOnOneDiskAreNotTakenForRoom(int jmxSeconds) {
    PacedPair pair = PacedPair.planned(pacer, 1, 400);
    pair.moveMillis = 30_000;
    pair.jmxSeconds = jmxSeconds;
    pair.run(600);

    assertThat(pair.run(6_000).slowdown()).isBetween(0.7 * BOUND, 1.15 * BOUND);
  }

  @Test
  void movesThatThePageCacheShortensAreChargedTheDisksTime() {
    PacedPair pair = PacedPair.planned(pacer, 1, 400);
    pair.moveMillis = 10;
    pair.jmxSeconds = 0;

    // The target's disk may bear the harm that is allowed for both nodes.
    assertThat(pair.run(100).bytesPerSecond())
        .isBetween(BOUND * 5 * PacedPair.BLOCK, 2 * BOUND * 5 * PacedPair.BLOCK);
  }

  @Test
  void harmThatComesWithTheWriteBackGetsIntoNoBaseline() {
    PacedPair pair = PacedPair.planned(pacer, 4, 400);
    pair.writeBackSeconds = 30;
    pair.harmFactor = 4;
    pair.run(200);

    assertThat(pair.run(3_000).slowdown()).isBetween(0.5 * BOUND, 1.15 * BOUND);
  }

  @ParameterizedTest
  @CsvSource({"0, 11, 12", "400, 0.05, 0.09"})
  void plansShorterThanABaselineStillMove(int readsPerSecond, double leastMoves, double mostMoves) {
    PacedPair pair = PacedPair.planned(pacer, 1, readsPerSecond);
    for (int plan = 0; plan < 10; plan++) {
      pair.run(3);
      pair.beginPlan();
    }

    assertThat(pair.run(10).moves()).isBetween(leastMoves, mostMoves + 1e-6);
  }

  @Test
  void laterBaselineWaitsForItsOnlyTargetButNotForEver() {
    PacedPair pair = PacedPair.planned(pacer, 4, 400);
    // The second baseline begins ten minutes after the first has ended.
    pair.run(600 + 35);
    assertThat(pacer.status(pair.now).rule()).isEqualTo(PaceStatus.Rule.CALM);
    Move hung = PacedPair.move(/* isWithinRack= */ false);
    pacer.started(hung, pair.now);
    pair.run(110);
    assertThat(pacer.status(pair.now).rule()).isEqualTo(PaceStatus.Rule.MAX_SLOWDOWN);
  }

  @Test
  void allowanceThatCannotBeUsedDoesNotPileUp() {
    PacedPair pair = PacedPair.planned(pacer, 120, 400);

    assertThat(pair.run(1_000).slowdown()).as("with all slots in use").isLessThan(0.6 * BOUND);
    assertThat(pacer.status(pair.now).level()).isLessThan(120 * 1.6 * BOUND);
  }

  @Test
  void learnedModelCannotBreakTheBound() {
    AdaptivePacer advised = new AdaptivePacer(new LearnedPace(), OptionalDouble.of(BOUND));
    PacedPair pair = PacedPair.planned(advised, 4, 100);
    pair.run(350);

    assertThat(advised.status(pair.now).rule()).isEqualTo(PaceStatus.Rule.LEARNED);
    assertThat(pair.run(300).slowdown()).isLessThan(1.05 * BOUND);
  }

  @Test
  void fewClientsAreNotMadeToRepayTheHarmDoneToMany() {
    PacedPair pair = PacedPair.planned(pacer, 1, 10_000);
    pair.moveMillis = 20_000;
    pair.run(22);
    pair.readsPerSecond = 20;
    pair.run(200);

    assertThat(pair.run(600).slowdown()).isGreaterThan(0.5 * BOUND);
  }
}
