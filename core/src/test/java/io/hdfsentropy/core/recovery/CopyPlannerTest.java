package io.hdfsentropy.core.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.model.NodeRate;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CopyPlannerTest {
  private final Ring<String> ring = RingTest.ring("a", "b", "c", "d", "e", "f");
  private final Map<String, Workload> workloads = new HashMap<>();
  private final Set<String> unfit = new HashSet<>();
  private final Set<String> fullQueues = new HashSet<>();
  private final Set<String> leaving = new HashSet<>();
  private final Map<String, String> racks = new HashMap<>();

  @Test
  void sourceHasTheLowestCarAndTargetIsItsSuccessor() {
    workloads.put("a", workload(4, 2, 0));
    workloads.put("f", workload(16, 3, 1));
    workloads.put("c", workload(16, 4, 3));

    assertCopy(decide(RingMode.STRICT, "a", "c"), "c", "d");
    assertCopy(decide(RingMode.STRICT, "c", "f"), "f", "a");
  }

  @Test
  void strictRingPassesOverAHolderWhoseSuccessorHoldsTheBlock() {
    workloads.put("b", workload(4, 3, 0));

    assertCopy(decide(RingMode.STRICT, "a", "b"), "b", "c");
  }

  @ParameterizedTest
  @EnumSource
  void walksPastUnfitSuccessors(RingMode mode) {
    unfit.addAll(List.of("d", "e"));
    workloads.put("d", workload(2, 0, 2));

    assertCopy(decide(mode, "c"), "c", "f");
  }

  @Test
  void onlySkipBusyWalksPastABusySuccessor() {
    workloads.put("b", workload(2, 0, 2));

    assertThat(decide(RingMode.STRICT, "a").outcome()).isEqualTo(CopyOutcome.TARGETS_BUSY);
    assertCopy(decide(RingMode.SKIP_BUSY, "a"), "a", "c");
  }

  @ParameterizedTest
  @EnumSource
  void noBlockWaitsForOneHolderWhileAnotherCanSendIt(RingMode mode) {
    workloads.put("a", workload(8, 100, 0));

    fullQueues.add("b");
    assertCopy(decide(mode, "a", "b"), "a", "c");

    fullQueues.clear();
    workloads.put("b", workload(8, 0, 8));
    assertCopy(decide(mode, "a", "b"), "a", "c");
  }

  @Test
  void copyStaysInARackOnceTheSurvivorsAreOnTwo() {
    racks.putAll(Map.of("a", "odd", "c", "odd", "e", "odd"));
    workloads.put("d", workload(4, 1, 0));
    assertCopy(decide(RingMode.STRICT, "a", "d"), "a", "b");
    assertCopy(decide(RingMode.SKIP_BUSY, "a", "d"), "a", "c");
    assertCopy(decide(RingMode.SKIP_BUSY, "a", "c"), "a", "b");

    workloads.put("c", workload(2, 0, 2));
    assertCopy(decide(RingMode.SKIP_BUSY, "a", "d"), "a", "e");

    unfit.add("e");
    assertCopy(decide(RingMode.SKIP_BUSY, "a", "d"), "d", "f");

    fullQueues.add("d");
    assertThat(decide(RingMode.SKIP_BUSY, "a", "d").outcome()).isEqualTo(CopyOutcome.TARGETS_BUSY);

    unfit.add("c");
    assertCopy(decide(RingMode.SKIP_BUSY, "a", "d"), "a", "b");
  }

  @Test
  void leavingHolderKeepsACopyInItsRackOnlyWhileThatHasCapacity() {
    racks.putAll(Map.of("a", "left", "c", "left", "b", "third"));
    leaving.add("a");
    assertCopy(decide(RingMode.SKIP_BUSY, "a", "d", "e"), "a", "c");

    workloads.put("c", workload(2, 0, 2));
    assertCopy(decide(RingMode.SKIP_BUSY, "a", "d", "e"), "a", "b");
  }

  @Test
  void everySkipHasItsReason() {
    assertThat(decide(RingMode.SKIP_BUSY, "dead").outcome()).isEqualTo(CopyOutcome.NO_SOURCE);
    assertThat(decide(RingMode.SKIP_BUSY, "a", "b", "c", "d", "e", "f").outcome())
        .isEqualTo(CopyOutcome.NO_TARGET);

    workloads.put("a", workload(2, 0, 2));
    assertThat(decide(RingMode.SKIP_BUSY, "a").outcome()).isEqualTo(CopyOutcome.SOURCE_BUSY);

    unfit.addAll(List.of("b", "c", "d", "e"));
    assertThat(decide(RingMode.SKIP_BUSY, "f").outcome()).isEqualTo(CopyOutcome.TARGETS_BUSY);

    unfit.add("a");
    assertThat(decide(RingMode.SKIP_BUSY, "f").outcome()).isEqualTo(CopyOutcome.NO_TARGET);
  }

  @Test
  void copiesYieldToClientsButNeverStop() {
    assertThat(workload(8, 4, 4).hasSpareCapacity(false)).isFalse();
    assertThat(workload(8, 3, 4).hasSpareCapacity(false)).isTrue();
    assertThat(workload(8, 100, 3).hasSpareCapacity(false)).isTrue();
    assertThat(workload(4, 100, 2).hasSpareCapacity(false)).isFalse();
    assertThat(workload(8, 100, 7).hasSpareCapacity(true)).isTrue();
    assertThat(workload(8, 0, 8).hasSpareCapacity(true)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0.1, 2, 2, 2, 1", "2, 4, 4, 3, 1", "8, 16, 16, 10, 7", "5000, 10000, 64, 64, 64"})
  void limitsFollowFromTheRate(
      double blocksPerSecond, int tasks, int copies, int orders, int decodes) {
    NodeRate disks = NodeRate.builder().diskBytesPerSecond(blocksPerSecond * 1000).build();
    assertThat(TaskLimits.of(disks, 1000, Duration.ofSeconds(1)))
        .isEqualTo(TaskLimits.of(tasks, copies, orders, decodes));
    assertThat(
            TaskLimits.of(disks.toBuilder().maxTasks(99).build(), 1000, Duration.ofSeconds(1))
                .maxTasks())
        .isEqualTo(99);
  }

  @Test
  void waitingBlocksReserveOnePlaceBetweenThem() {
    Workload workload = workload(2, 0, 0);
    workload.reserve(0);
    workload.reserve(0);
    assertThat(workload.hasSpareCapacity(false)).isTrue();
    workload.addCopy(1);
    assertThat(workload.hasSpareCapacity(false)).isFalse();
  }

  @Test
  void oneHeartbeatStartsOnlyAPartOfANodesTasks() {
    Workload workload = new Workload(TaskLimits.of(8, 8, 5), 0, 4, 4, Long.MAX_VALUE);
    assertThat(workload.hasSpareCapacity(true)).isTrue();
    workload.addCopy(1);
    assertThat(workload.hasSpareCapacity(true)).isFalse();
  }

  @Test
  void carTellsProductionsFastNodesFromItsSlowOnes() {
    List<Double> rates =
        Stream.of(1500e6, 3000e6)
            .map(rate -> NodeRate.builder().diskBytesPerSecond(rate).build())
            .map(disks -> TaskLimits.of(disks, 128 << 20, Duration.ofSeconds(3)))
            .map(limits -> new Workload(limits, 10, 0, 0, 0).concurrentAccessRate())
            .toList();

    assertThat(rates).containsExactly(10.0 / 67, 10.0 / 134);
  }

  /** A minute of rounds, each of which orders all that it may. */
  @ParameterizedTest
  @CsvSource({"134217728, 252", "1073741824, 32", "10737418240, 4"})
  void copiesOfAnySizeKeepToTheBandwidth(long blockBytes, int expectedCopies) {
    CopyAllowance allowance = new CopyAllowance(512 << 20, Duration.ofSeconds(3), -3_600_000);
    int copies = 0;
    for (long millis = 0; millis <= 60_000; millis += 200) {
      Workload workload =
          new Workload(TaskLimits.of(99, 99, 99), 0, 0, 0, allowance.bytesLeft(millis));
      for (; workload.hasSpareCapacity(/* atRisk= */ true); copies++) {
        workload.addCopy(blockBytes);
        allowance.spend(blockBytes);
      }
    }

    assertThat(copies).isEqualTo(expectedCopies);
  }

  private static Workload workload(int maxTasks, int clients, int copies) {
    return new Workload(
        TaskLimits.of(maxTasks, maxTasks, maxTasks), clients, copies, 0, Long.MAX_VALUE);
  }

  private CopyDecision<String> decide(RingMode mode, String... holders) {
    return new CopyPlanner<>(
            ring,
            mode,
            node -> racks.getOrDefault(node, "even"),
            node -> workloads.getOrDefault(node, workload(4, 0, 0)))
        .decide(new Lost(List.of(holders), false, unfit, fullQueues, leaving, racks));
  }

  private static void assertCopy(CopyDecision<String> decision, String source, String target) {
    assertThat(List.of(decision.source(), decision.target())).containsExactly(source, target);
  }

  private record Lost(
      List<String> sources,
      boolean isAtRisk,
      Set<String> unfit,
      Set<String> fullQueues,
      Set<String> leaving,
      Map<String, String> racks)
      implements LostReplica<String> {
    @Override
    public boolean canSend(String source) {
      return !fullQueues.contains(source);
    }

    @Override
    public boolean hasReplicaOffRackOf(String source) {
      return sources.stream()
          .filter(holder -> !leaving.contains(holder))
          .anyMatch(holder -> !Objects.equals(racks.get(holder), racks.get(source)));
    }

    @Override
    public boolean accepts(String source, String target) {
      return !sources.contains(target) && !unfit.contains(target);
    }
  }
}
