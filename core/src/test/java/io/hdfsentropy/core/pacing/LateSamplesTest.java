package io.hdfsentropy.core.pacing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

/** The proxy's reads are timed every second, and the target's, which are slower, only later. */
class LateSamplesTest {
  private static final int NEVER = Integer.MAX_VALUE;

  private int second;

  @Test
  void boundWaitsForTheSampleOfEveryBusyNode() {
    AdaptivePacer pacer = planned(OptionalDouble.of(0.2));

    assertThat(pollUntil(pacer, 9, 10).rule()).isEqualTo(PaceStatus.Rule.CALM);
    assertThat(pollUntil(pacer, 10, 10).rule()).isEqualTo(PaceStatus.Rule.MAX_SLOWDOWN);
  }

  @Test
  void nodeWithOnlyWritersDoesNotHoldTheBaselineUpForEver() {
    AdaptivePacer pacer = planned(OptionalDouble.of(0.2));

    assertThat(pollUntil(pacer, 30, NEVER).rule()).isEqualTo(PaceStatus.Rule.MAX_SLOWDOWN);
  }

  @Test
  void slowNodeThatTheBaselineHasMissedDoesNotCountAsSlowedDown() {
    AdaptivePacer pacer = planned(OptionalDouble.empty());
    pacer.started(PacedPair.move(/* isWithinRack= */ false), 0);

    PaceStatus status = pollUntil(pacer, 30, 10);

    assertThat(status.timedReads()).isPositive();
    assertThat(status.sumOfSlowdowns()).isCloseTo(0, within(1e-6));
  }

  private static AdaptivePacer planned(OptionalDouble bound) {
    AdaptivePacer pacer = new AdaptivePacer(PaceAdvisor.NONE, bound);
    NodeRole role = NodeRole.of(1, 1, 1e8, 1);
    pacer.beginPlan(
        Map.of("proxy", role, "target", role), Long.MAX_VALUE, Duration.ofSeconds(1), 0);
    return pacer;
  }

  private PaceStatus pollUntil(AdaptivePacer pacer, int lastSecond, int targetsFirstSecond) {
    while (second < lastSecond) {
      long now = 1000L * ++second;
      List<ReadSample> samples = new ArrayList<>();
      samples.add(ReadSample.of("proxy", now - 1000, now, 100, 1));
      if (second >= targetsFirstSecond) {
        samples.add(ReadSample.of("target", now - 1000, now, 100, 4));
      }
      pacer.observe(Map.of("proxy", 2, "target", 5), Map.of(), samples, now);
    }
    return pacer.status(1000L * second);
  }
}
