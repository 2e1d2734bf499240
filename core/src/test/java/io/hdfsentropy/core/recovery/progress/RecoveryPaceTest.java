package io.hdfsentropy.core.recovery.progress;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class RecoveryPaceTest {
  private final RecoveryPace pace = new RecoveryPace();

  @Test
  void timeLeftFollowsThePaceAndSurvivesAFurtherLoss() {
    pace.observe(0, 100);
    assertThat(pace.timeLeft(0)).isEmpty();
    pace.observe(10_000, 80);
    assertThat(pace.timeLeft(10_000)).contains(Duration.ofSeconds(40));
    pace.observe(10_000, 180);
    assertThat(pace.timeLeft(10_000)).contains(Duration.ofSeconds(90));
    assertThat(pace.finishedBlocks()).isEqualTo(20);
  }

  @Test
  void aMinuteWithoutProgressPromisesNothing() {
    pace.observe(0, 100);
    for (int second = 1; second <= 60; second++) {
      pace.observe(second * 1000L, 50);
    }
    assertThat(pace.timeLeft(60_000)).isEmpty();
  }
}
