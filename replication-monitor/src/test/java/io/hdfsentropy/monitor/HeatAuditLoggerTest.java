package io.hdfsentropy.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import org.junit.jupiter.api.Test;

class HeatAuditLoggerTest {
  private final HeatAuditLogger logger = new HeatAuditLogger();

  @Test
  void countsOnlySuccessfulOpens() {
    log(true, "open", "/a");
    log(true, "open", "/a");
    log(false, "open", "/denied");
    log(true, "getfileinfo", "/listed");
    log(true, "open", null);

    assertThat(logger.opens.drain(100)).containsExactly("/a", "/a");
  }

  @Test
  void dropsOpensWhileNobodyDrainsAndRecoversAfterwards() {
    String longPath = "/" + "x".repeat(7_959);
    for (int i = 0; i < 1_500; i++) {
      log(true, "open", longPath);
    }

    assertThat(logger.opens.droppedCount()).isEqualTo(500);
    assertThat(logger.opens.drain(Integer.MAX_VALUE)).hasSize(1_000);
    log(true, "open", "/later");
    assertThat(logger.opens.drain(100)).containsExactly("/later");
  }

  private void log(boolean succeeded, String command, String path) {
    logger.logAuditEvent(
        succeeded, "user", InetAddress.getLoopbackAddress(), command, path, null, null);
  }
}
