package io.hdfsentropy.monitor.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.recovery.progress.RecoveryProgress;
import io.hdfsentropy.core.recovery.progress.RecoveryState;
import io.hdfsentropy.testbed.LogCapture;
import org.junit.jupiter.api.Test;

class RecoveryLogTest {
  @Test
  void briefRecoveriesInQuickSuccessionDoNotFloodTheLog() {
    RecoveryLog recoveryLog = new RecoveryLog();
    try (LogCapture log = new LogCapture()) {
      for (int i = 0; i < 3; i++) {
        recoveryLog.report(RecoveryProgress.of(RecoveryState.RECOVERING));
        recoveryLog.report(RecoveryProgress.of(RecoveryState.IDLE));
      }

      assertThat(log.linesWith("blocks wait")).hasSize(1);
      assertThat(log.linesWith("No block waits")).hasSize(1);
    }
  }
}
