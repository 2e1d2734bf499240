package io.hdfsentropy.core.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multiset;
import io.hdfsentropy.core.model.NodeRate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecodePlannerTest {
  private static final long BLOCK = 100;

  private final Map<String, Workload> workloads = new LinkedHashMap<>();

  @Test
  void readsFromTheHoldersThatWouldBeLeastBusyAndKeepsTheRestAsSpares() {
    node("slow", 4, 0);
    node("fast", 16, 0);
    node("fastButBusy", 16, 10);
    node("medium", 8, 0);
    node("slowTarget", 4, 0);
    node("fastTarget", 16, 0);

    DecodeDecision<String> decode =
        planner().decide(new Group(2, 1, "silent", "slow", "fastButBusy", "medium", "fast"), BLOCK);

    assertThat(decode.readFrom()).containsExactly("fast", "medium");
    assertThat(decode.spares()).containsExactly("slow", "fastButBusy", "silent");
    assertThat(decode.targets()).containsExactly("fastTarget");
  }

  @Test
  void usesOneHolderOfADuplicatedBlockAndALastResortOnlyIfItMust() {
    Stream.of("a", "twinOfA", "sick", "target")
        .forEach(name -> node(name, name.equals("a") ? 4 : 16, 0));
    Group group = new Group(2, 1, "sick", "a+twinOfA");
    group.lastResorts.add("sick");

    DecodeDecision<String> decode = planner().decide(group, BLOCK);

    assertThat(decode.readFrom()).containsExactly("twinOfA", "sick");
    assertThat(decode.spares()).isEmpty();
  }

  @Test
  void tooFewHoldersThatAnswerAreNoSource() {
    node("a", 8, 0);
    node("target", 8, 0);

    assertThat(planner().decide(new Group(2, 1, "a", "silent"), BLOCK).outcome())
        .isEqualTo(CopyOutcome.NO_SOURCE);
    assertThat(planner().decide(new Group(2, 1, "a"), BLOCK).outcome())
        .isEqualTo(CopyOutcome.NO_SOURCE);
  }

  @Test
  void waitsForAFurtherTargetUnlessTheGroupIsAtRiskOrThereIsNone() {
    Stream.of("a", "b", "c", "free").forEach(name -> node(name, 8, 0));
    assertThat(planner().decide(new Group(2, 2, "a", "b", "c"), BLOCK).outcome())
        .isEqualTo(CopyOutcome.COPY_ORDERED);

    workloads.put("full", new Workload(TaskLimits.of(8, 8, 8), 0, 8, 0, Long.MAX_VALUE));
    assertThat(planner().decide(new Group(2, 2, "a", "b", "c"), BLOCK).outcome())
        .isEqualTo(CopyOutcome.TARGETS_BUSY);
    assertThat(planner().decide(new Group(3, 2, "a", "b", "c"), BLOCK).outcome())
        .isEqualTo(CopyOutcome.COPY_ORDERED);
  }

  @Test
  void decoderSpendsItsBandwidthOnAllThatItReads() {
    Stream.of("a", "b", "c").forEach(name -> node(name, 99, 0));
    workloads.put("target", new Workload(TaskLimits.of(99, 99, 99), 0, 0, 0, 6 * BLOCK));

    assertThat(orderUntilBusy(() -> new Group(3, 1, "a", "b", "c"), BLOCK)).isEqualTo(2);
  }

  @Test
  void readsOfASmallGroupTogetherCountAsOneCopy() {
    Stream.of("a", "b", "c", "d").forEach(name -> node(name, 2, 0));
    node("target", 99, 0);

    assertThat(orderUntilBusy(() -> new Group(4, 1, "a", "b", "c", "d"), BLOCK / 100))
        .isEqualTo(2 * 4);
  }

  @Test
  void copiesDoNotTakeThePlacesThatClientsLeaveToDecodes() {
    Workload node = new Workload(TaskLimits.of(9, 9, 9, 3), 0, 7, 0, 1);

    assertThat(node.withDecodes(2, 0, true).hasSpareCapacityForADecode(false)).isTrue();
    assertThat(node.withDecodes(3, 0, true).hasSpareCapacityForADecode(false)).isFalse();
    assertThat(node.hasSpareCapacityForADecode(/* atRisk= */ true)).isTrue();
  }

  @Test
  void urgentGroupThatWaitsKeepsAPlaceAtItsOtherSources() {
    Stream.of("other", "target").forEach(name -> node(name, 99, 0));
    node("shared", 4, 0);
    workloads.put("full", new Workload(TaskLimits.of(4, 4, 4), 0, 4, 0, Long.MAX_VALUE));
    DecodePlanner<String> planner = planner();

    planner.book(planner.decide(new Group(2, 1, "shared", "full"), BLOCK), /* isUrgent= */ true);

    assertThat(orderUntilBusy(() -> new Group(2, 1, "shared", "other"), BLOCK)).isEqualTo(3);
  }

  /** Twelve disks of 200 MB/s move 56 blocks of 128 MiB in a heartbeat. */
  @ParameterizedTest
  @CsvSource({"false, 0, 64", "false, 20, 74", "true, 20, 55"})
  void longReadsCountHalfUnlessTheNodeServesClients(
      boolean servesClients, int longReads, int most) {
    TaskLimits limits =
        TaskLimits.of(
            NodeRate.builder().diskBytesPerSecond(2_500e6).build(),
            128 << 20,
            Duration.ofSeconds(3));
    IntPredicate hasRoom =
        copies ->
            new Workload(limits, 0, copies, 0, 1)
                .withDecodes(copies, longReads, servesClients)
                .hasSpareCapacityForADecode(false);

    assertThat(IntStream.range(0, 200).filter(hasRoom).count()).isEqualTo(most);
  }

  @Test
  void decodingOutpacesOneLeavingNodeButNotARackOfThree() {
    IntStream.range(0, 9).forEach(i -> node("node" + i, 8, 0));

    assertThat(planner("node0").outpacesLeavingNodes(6)).isTrue();
    assertThat(planner("node0", "node1", "node2").outpacesLeavingNodes(3)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void noNodeEverGetsMoreThanItsLimitOrTwoPartsInOneDecode(long seed) {
    Random random = new Random(seed);
    IntStream.range(0, 30).forEach(i -> node("node" + i, 2 + random.nextInt(15), 0));
    List<String> names = new ArrayList<>(workloads.keySet());
    DecodePlanner<String> planner = planner();
    Multiset<String> parts = HashMultiset.create();

    for (int i = 0; i < 200; i++) {
      Collections.shuffle(names, random);
      int lost = 1 + random.nextInt(3);
      DecodeDecision<String> decode =
          planner.decide(
              new Group(6, lost, names.subList(0, 9 - lost).toArray(String[]::new)), BLOCK);
      planner.book(decode, /* isUrgent= */ false);
      if (decode.outcome() == CopyOutcome.COPY_ORDERED) {
        assertThat(decode.readFrom()).hasSize(6);
        assertThat(Iterables.concat(decode.readFrom(), decode.spares(), decode.targets()))
            .doesNotHaveDuplicates();
        parts.addAll(decode.readFrom());
        parts.addAll(decode.targets());
      }
    }

    assertThat(parts.size()).isGreaterThan(100);
    workloads.forEach(
        (name, workload) ->
            assertThat(parts.count(name)).isLessThanOrEqualTo(workload.maxCopies()));
  }

  private int orderUntilBusy(Supplier<Group> groups, long bytes) {
    DecodePlanner<String> planner = planner();
    for (int ordered = 0; ; ordered++) {
      DecodeDecision<String> decode = planner.decide(groups.get(), bytes);
      if (decode.outcome() != CopyOutcome.COPY_ORDERED) {
        return ordered;
      }
      planner.book(decode, /* isUrgent= */ false);
    }
  }

  private void node(String name, int tasks, int clientTasks) {
    workloads.put(
        name, new Workload(TaskLimits.of(tasks, tasks, tasks), clientTasks, 0, 0, Long.MAX_VALUE));
  }

  private DecodePlanner<String> planner(String... leaving) {
    return new DecodePlanner<>(
        Ring.of(workloads.keySet(), node -> "/rack", Comparator.naturalOrder()),
        workloads::get,
        Set.of(leaving)::contains,
        BLOCK);
  }

  /** The holders of one internal block are joined by a plus. */
  private static final class Group implements DamagedGroup<String> {
    final Set<String> lastResorts = new HashSet<>();
    private final int needed;
    private final List<List<String>> sources;
    private final Set<String> occupied = new HashSet<>();
    private int lacking;

    Group(int needed, int lacking, String... holders) {
      this.needed = needed;
      this.lacking = lacking;
      this.sources = Stream.of(holders).map(Splitter.on('+')::splitToList).toList();
      sources.forEach(occupied::addAll);
    }

    @Override
    public int sourcesNeeded() {
      return needed;
    }

    @Override
    public List<List<String>> sources() {
      return sources;
    }

    @Override
    public boolean isAtRisk() {
      return sources.size() <= needed;
    }

    @Override
    public boolean isLastResort(String node) {
      return lastResorts.contains(node);
    }

    @Override
    public boolean canDecode(String node) {
      return true;
    }

    @Override
    public boolean lacksTarget() {
      return lacking > 0;
    }

    @Override
    public boolean accepts(String target) {
      return !occupied.contains(target);
    }

    @Override
    public boolean addTarget(String target) {
      lacking--;
      return occupied.add(target);
    }
  }
}
