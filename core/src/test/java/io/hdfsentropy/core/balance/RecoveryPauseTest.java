package io.hdfsentropy.core.balance;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class RecoveryPauseTest {
  private final RecoveryPause pause = new RecoveryPause(5, Duration.ofSeconds(3));
  private long nowMillis;

  @Test
  void pausesForRealWorkUntilItIsDone() {
    assertThat(eachSecond(0, 5, 100, 80, 60, 40, 20, 3, 0)).isEqualTo("..PPPPPP.");
  }

  @Test
  void givesUpOnBlocksBeyondRepairButNotOnLaterLosses() {
    assertThat(eachSecond(50, 50, 50, 50, 52, 150, 90, 50)).isEqualTo("PPP..PP.");
  }

  @Test
  void secondLossDuringAPauseExtendsIt() {
    assertThat(eachSecond(20, 20, 200, 150, 100, 50, 0)).isEqualTo("PPPPPP.");
  }

  private String eachSecond(long... queuedBlocks) {
    StringBuilder decisions = new StringBuilder();
    for (long queued : queuedBlocks) {
      nowMillis += 1000;
      decisions.append(pause.shouldPause(queued, nowMillis) ? 'P' : '.');
    }
    return decisions.toString();
  }
}
