package io.hdfsentropy.core.reads;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
    slow.observe(-3 * SECOND, 0, SECOND, 1);
    ReadRequest tenBlocks = new ReadRequest("a call");
    for (int block = 0; block <= 10; block++) {
      assertThat(order(tenBlocks, 2)).containsExactly("slow", "fast", "leaving");
    }

    assertThat(order(new ReadRequest("a call"), 2)).as("before a heartbeat").startsWith("slow");

    slow.observe(1, 10, SECOND, 1);

    assertThat(order(new ReadRequest("a call"), 2)).containsExactly("fast", "slow", "leaving");
  }

  @Test
  void nearerReplicaStaysFirstWhileItsNodeHasADiskForEachTransfer() {
    slow.observe(-3 * SECOND, 0, SECOND, 12);
    for (int open = 0; open < 10; open++) {
      order(new ReadRequest(null), 2);
    }

    slow.observe(1, 10, SECOND, 12);

    assertThat(order(new ReadRequest(null), 2)).startsWith("slow");
  }

  @Test
  void localReplicaGoesFirstWhateverHeartbeatsShow() {
    for (int heartbeat = 0; heartbeat < 10; heartbeat++) {
      slow.observe(heartbeat, 50 * heartbeat, SECOND, 1);
      for (int open = 0; open < 100; open++) {
        assertThat(order(new ReadRequest(null), 0)).startsWith("slow");
      }
    }
  }

  /** Like HBase: 60 streams open, one after another, beside five opens a second of small files. */
  @ParameterizedTest
  @ValueSource(ints = {5, 100})
  void localClientWithIdleStreamsDoesNotMakeItsNodeSeemSlow(int opensPerSecond) {
    long readNanos = 128 * SECOND / 1500;
    for (int heartbeat = 0; heartbeat < 100; heartbeat++) {
      long now = 3 * SECOND * heartbeat;
      slow.observe(now, Math.min(120, 20 * heartbeat), readNanos, 12);
      for (int open = 0; open < 3 * opensPerSecond; open++) {
        slow.assign(readNanos, /* local= */ true, now);
      }

      assertThat(slow.readNanos(readNanos)).isEqualTo(readNanos);
    }
    assertThat(slow.isBacklogged()).isFalse();
  }

  @Test
  void transfersThatWereNotAssignedDoNotMakeANodeSeemSlow() {
    for (int heartbeat = 1; heartbeat <= 10; heartbeat++) {
      slow.observe(3 * SECOND * heartbeat, 12 * heartbeat, SECOND, 1);
    }

    assertThat(slow.readNanos(SECOND)).isEqualTo(SECOND);
  }

  @Test
  void amongEquallyNearReplicasTheSoonestGoesFirst() {
    assertThat(order(new ReadRequest(null), 4)).containsExactly("fast", "slow", "leaving");
  }

  @Test
  void twoSsdsBeatTwelveDisksThatAreFasterTogether() {
    ReadOrder<String> order = new ReadOrder<>(new ReadRequest(null), 128 << 20, 0);
    order.add("disks", 4, slow, 128 * SECOND / 1800, 12);
    order.add("ssds", 4, fast, 128 * SECOND / 1000, 2);
    String[] ordered = new String[2];

    order.finish(ordered);

    assertThat(ordered).startsWith("ssds");
  }

  private String[] order(ReadRequest request, int distanceOfSlow) {
    ReadOrder<String> order = new ReadOrder<>(request, 128 << 20, 0);
    order.addLastResort("leaving");
    order.add("slow", distanceOfSlow, slow, SECOND, 1);
    order.add("fast", 4, fast, SECOND / 4, 1);
    String[] ordered = new String[3];
    order.finish(ordered);
    return ordered;
  }

  private void sortSlowAlone(ReadRequest request, int times) {
    for (int i = 0; i < times; i++) {
      ReadOrder<String> order = new ReadOrder<>(request, 128 << 20, 0);
      order.add("slow", 0, slow, SECOND, 1);
      order.finish(new String[1]);
    }
  }
}
