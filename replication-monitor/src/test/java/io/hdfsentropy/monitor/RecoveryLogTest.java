package io.hdfsentropy.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.recovery.RecoveryProgress;
import io.hdfsentropy.core.recovery.RecoveryState;
import io.hdfsentropy.testbed.LogCapture;
import org.junit.jupiter.api.Test;

class RecoveryLogTest {
  @Test
  void briefRecoveriesInQuickSuccessionDoNotFloodTheLog() {
    RecoveryLog recoveryLog = new RecoveryLog();
    try (LogCapture log = new LogCapture()) {
      for (int i = 0; i < 3; i++) {
        recoveryLog.report(RecoveryProgress.builder(RecoveryState.RECOVERING).build());
        recoveryLog.report(RecoveryProgress.builder(RecoveryState.IDLE).build());
      }

      assertThat(log.linesWith("blocks wait")).hasSize(1);
      assertThat(log.linesWith("No block waits")).hasSize(1);
    }
  }
}
