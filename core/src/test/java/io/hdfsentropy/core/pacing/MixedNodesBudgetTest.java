package io.hdfsentropy.core.pacing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Maps;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.Replica;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

/** A bound of 20% among nodes that differ, of which one only gives replicas up. */
class MixedNodesBudgetTest {
  private static final int READS_PER_SECOND = 100;

  private final AdaptivePacer pacer = new AdaptivePacer(PaceAdvisor.NONE, OptionalDouble.of(0.2));
  private final Map<String, Double> clients =
      new HashMap<>(Map.of("source", 20.0, "proxy", 1.0, "target", 1.0));
  private long now;

  @Test
  void quietNodesRunMoreMovesThanTheirOwnClientsWouldAllow() {
    plan(1);

    // Twice the bound, of the mean node's 7.3 clients, is 2.9.
    assertThat(startAll()).isEqualTo(3);
  }

  @Test
  void fastTargetIsChargedOnlyForTheTimeThatASlowSenderKeepsItBusy() {
    clients.put("target", 8.0);
    plan(8);

    // The budget is 5.8 clients, and each move holds up one at either end.
    assertThat(startAll()).isEqualTo(3);
  }

  @Test
  void luckyBaselineIsMendedByTheReadsOfNodesThatNoMoveHasDisturbed() {
    plan(Double.POSITIVE_INFINITY);
    Move move = move();
    pacer.started(move, now);
    pacer.ended(move, /* succeeded= */ true, now);
    clients.put("source", 26.0);
    poll(60);

    PaceStatus before = pacer.status(now);
    poll(10);
    PaceStatus after = pacer.status(now);

    assertThat(
            (after.sumOfSlowdowns() - before.sumOfSlowdowns())
                / (double) (after.timedReads() - before.timedReads()))
        .isCloseTo(0, within(0.03));
  }

  @Test
  void nodesThatAreSampledAtDifferentTimesAllCountAndShowNoSlowdown() {
    plan(1);
    pacer.started(move(), now);
    List<String> nodes = List.copyOf(clients.keySet());
    now += 2000;
    PaceStatus first = null;
    for (int poll = 0; poll < 30; poll++) {
      now += 1000;
      String node = nodes.get(poll % 3);
      ReadSample sample =
          ReadSample.of(node, now - 3000, now, 3 * READS_PER_SECOND, 3 * clients.get(node));
      pacer.observe(Map.of(), Map.of(), List.of(sample), now);
      PaceStatus status = pacer.status(now);
      first = first == null ? status : first;
      assertThat(status.sumOfSlowdowns()).isCloseTo(first.sumOfSlowdowns(), within(1e-6));
    }

    assertThat(pacer.status(now).timedReads()).isEqualTo(28 * 3 * READS_PER_SECOND);
  }

  /** Returns just after the baseline. */
  private void plan(double rateOfTheTarget) {
    pacer.beginPlan(
        Maps.toMap(
            clients.keySet(),
            node -> NodeRole.of(1, 1, node.equals("target") ? rateOfTheTarget : 1, 1)),
        Long.MAX_VALUE,
        Duration.ofSeconds(1),
        now);
    poll(5);
  }

  private void poll(int times) {
    for (int i = 0; i < times; i++) {
      now += 1000;
      pacer.observe(
          Map.of(),
          Map.of(),
          clients.entrySet().stream()
              .map(
                  node ->
                      ReadSample.of(
                          node.getKey(), now - 1000, now, READS_PER_SECOND, node.getValue()))
              .toList(),
          now);
    }
  }

  private int startAll() {
    int started = 0;
    for (; pacer.admits("proxy", now) && pacer.admits("target", now); started++) {
      pacer.started(move(), now);
    }
    return started;
  }

  private static Move move() {
    return new Move(
        Replica.of(1, 1, 1, "source", "DISK", List.of("source", "proxy")),
        "proxy",
        "target",
        /* isWithinRack= */ false);
  }
}
