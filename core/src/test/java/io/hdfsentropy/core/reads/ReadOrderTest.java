package io.hdfsentropy.core.reads;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ReadOrderTest {
  private static final long SECOND = 1_000_000_000;

  private final ReadYield yield = new ReadYield(Duration.ofSeconds(3), 0);
  private final RequestCharges charges = new RequestCharges();
  private final ReadQueue slow = new ReadQueue(yield, 0);
  private final ReadQueue fast = new ReadQueue(yield, 0);

  @Test
  void sortOfTheLastBlockThatEndsARequestIsNotARead() {
    sortSlowAlone(new Object(), 4);
    sortSlowAlone(new Object(), 2);

    assertThat(slow.waitNanos(0)).isEqualTo((3 + 1) * SECOND);
  }

  @Test
  void listingOfALongFileIsNotARead() {
    sortSlowAlone(new Object(), 100);

    assertThat(slow.waitNanos(0)).isZero();
  }

  @Test
  void sortOutsideARequestIsARead() {
    sortSlowAlone(null, 2);

    assertThat(slow.waitNanos(0)).isEqualTo(2 * SECOND);
    assertThat(slow.waitNanos(SECOND)).isEqualTo(SECOND);
  }

  @Test
  void nearerReplicaGoesFirstUntilOtherClientsQueueAtIt() {
    Object tenBlocks = new Object();
    for (int block = 0; block <= 10; block++) {
      assertThat(order(tenBlocks, 0)).containsExactly("slow", "fast", "leaving");
    }

    assertThat(order(new Object(), 0)).containsExactly("fast", "slow", "leaving");
  }

  @Test
  void amongEquallyNearReplicasTheSoonestGoesFirst() {
    assertThat(order(null, 4)).containsExactly("fast", "slow", "leaving");
  }

  private String[] order(Object request, int distanceOfSlow) {
    ReadOrder<String> order = new ReadOrder<>(charges, request, 0);
    order.addLastResort("leaving");
    order.add("slow", distanceOfSlow, slow, SECOND);
    order.add("fast", 4, fast, SECOND / 4);
    String[] ordered = new String[3];
    order.finish(ordered);
    return ordered;
  }

  private void sortSlowAlone(Object request, int times) {
    for (int i = 0; i < times; i++) {
      ReadOrder<String> order = new ReadOrder<>(charges, request, 0);
      order.add("slow", 0, slow, SECOND);
      order.finish(new String[1]);
    }
  }
}
