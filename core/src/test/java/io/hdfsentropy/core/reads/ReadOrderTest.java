package io.hdfsentropy.core.reads;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ReadOrderTest {
  private static final long SECOND = 1_000_000_000;

  private final ReadYield yield = new ReadYield(Duration.ofSeconds(3), 0);
  private final ReadQueue slow = new ReadQueue(yield, 0);
  private final ReadQueue fast = new ReadQueue(yield, 0);

  @Test
  void sortOfTheLastBlockThatEndsARequestIsNotARead() {
    sortSlowAlone(new ReadRequest("a call"), 4);
    sortSlowAlone(new ReadRequest("a call"), 2);

    assertThat(slow.waitNanos(0)).isEqualTo((3 + 1) * SECOND);
  }

  @Test
  void listingOfALongFileIsNotARead() {
    sortSlowAlone(new ReadRequest("a call"), 100);

    assertThat(slow.waitNanos(0)).isZero();
  }

  @Test
  void sortOutsideARequestIsARead() {
    sortSlowAlone(new ReadRequest(null), 1);
    sortSlowAlone(new ReadRequest(null), 1);

    assertThat(slow.waitNanos(0)).isEqualTo(2 * SECOND);
    assertThat(slow.waitNanos(SECOND)).isEqualTo(SECOND);
  }

  @Test
  void nearerReplicaGoesFirstUntilOtherClientsQueueAtIt() {
    ReadRequest tenBlocks = new ReadRequest("a call");
    for (int block = 0; block <= 10; block++) {
      assertThat(order(tenBlocks, 2)).containsExactly("slow", "fast", "leaving");
    }

    assertThat(order(new ReadRequest("a call"), 2)).containsExactly("fast", "slow", "leaving");
  }

  @Test
  void localReplicaIsGivenUpOnlyOnceAHeartbeatShowsAQueue() {
    for (int open = 0; open < 100; open++) {
      assertThat(order(new ReadRequest(null), 0)).startsWith("slow");
    }

    slow.observe(0, 5, SECOND);

    assertThat(order(new ReadRequest(null), 0)).startsWith("fast");
  }

  @Test
  void transfersThatWereNotAssignedDoNotMakeANodeSeemSlow() {
    for (int heartbeat = 1; heartbeat <= 10; heartbeat++) {
      slow.observe(3 * SECOND * heartbeat, 12, SECOND);
    }

    assertThat(slow.readNanos(SECOND)).isEqualTo(SECOND);
  }

  @Test
  void amongEquallyNearReplicasTheSoonestGoesFirst() {
    assertThat(order(new ReadRequest(null), 4)).containsExactly("fast", "slow", "leaving");
  }

  private String[] order(ReadRequest request, int distanceOfSlow) {
    ReadOrder<String> order = new ReadOrder<>(request, 0);
    order.addLastResort("leaving");
    order.add("slow", distanceOfSlow, slow, SECOND);
    order.add("fast", 4, fast, SECOND / 4);
    String[] ordered = new String[3];
    order.finish(ordered);
    return ordered;
  }

  private void sortSlowAlone(ReadRequest request, int times) {
    for (int i = 0; i < times; i++) {
      ReadOrder<String> order = new ReadOrder<>(request, 0);
      order.add("slow", 0, slow, SECOND);
      order.finish(new String[1]);
    }
  }
}
