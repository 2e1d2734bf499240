package io.hdfsentropy.core.reads;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ActiveTransfersTest {
  private final ActiveTransfers transfers = new ActiveTransfers();

  @Test
  void transfersOfTheFirstHeartbeatAreIdle() {
    assertThat(transfers.update(200, 50, 50, 1)).isZero();
  }

  @Test
  void riseCountsAsFarAsReadsExplainItAndAFallCountsInFull() {
    transfers.update(200, 0, 0, 1);

    assertThat(transfers.update(260, 0, 0, 1)).isZero();
    assertThat(transfers.update(300, 10, 10, 1)).isEqualTo(10);
    assertThat(transfers.update(290, 0, 0, 1)).isZero();
  }

  @Test
  void readsFromLongAgoExplainNothing() {
    transfers.update(0, 0, 0, 1);

    assertThat(transfers.update(60, 100, 100, 30)).isLessThan(0.01);
  }

  @Test
  void transfersThatOutlastTheirReadsAreForgottenFarSoonerThanASteadyQueue() {
    ActiveTransfers queue = new ActiveTransfers();
    transfers.update(0, 0, 0, 1);
    queue.update(0, 0, 0, 1);
    transfers.update(20, 20, 20, 1);
    for (int heartbeat = 0; heartbeat < 30; heartbeat++) {
      transfers.update(20, 0, 0, 1);
      queue.update(20, 20, 20, 1);
    }

    assertThat(transfers.update(20, 0, 0, 1)).isLessThan(1);
    assertThat(queue.update(20, 20, 20, 1)).isGreaterThan(14);
  }

  /** Production's figures: 50 opens a heartbeat, and 250 more idle transfers within an hour. */
  @Test
  void idleStreamsThatOpenSlowlyAmongManyReadsDoNotAddUp() {
    for (int heartbeat = 0; heartbeat < 1200; heartbeat++) {
      assertThat(transfers.update(50 + heartbeat * 250 / 1200, 50, 50, 1)).isLessThan(25);
    }
  }
}
