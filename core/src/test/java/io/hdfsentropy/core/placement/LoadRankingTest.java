package io.hdfsentropy.core.placement;

import static io.hdfsentropy.core.model.TestNodes.usageOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Multiset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LoadRankingTest {
  private static final long BLOCK = 1 << 20;
  private static final long ROOMY = 1L << 40;
  private static final List<String> BOTH = List.of("slow", "fast");

  @Test
  void deletesFromTheMoreLoadedNodeUntilTheLoadsAreEqual() {
    LoadRanking<String> ranking = ranking(1000, ROOMY, null);

    assertThat(ranking.isOverloaded("slow")).isTrue();
    assertThat(ranking.isOverloaded("fast")).isFalse();
    assertThat(delete(ranking, 700)).containsOnly("slow");
    assertThat(delete(ranking, 550).count("slow")).isBetween(140, 160);
  }

  @Test
  void deletionsCountOnceWhetherOrNotTheyHaveBeenReported() {
    LoadRanking<String> first = ranking(1000, ROOMY, null);
    delete(first, 700);

    assertThat(delete(ranking(1000, ROOMY, first), 550).count("slow")).isBetween(140, 160);
    assertThat(delete(ranking(300, ROOMY, first), 550).count("slow")).isBetween(140, 160);
  }

  @Test
  void overfullNodeGoesFirstWhateverItsRate() {
    assertThat(delete(ranking(1000, 990 * BLOCK, null), 10)).containsOnly("fast");
  }

  @Test
  void ofOverfullNodesTheFirstListedGoes() {
    List<Candidate<String>> nodes =
        List.of(
            Candidate.of("slow", "a", usageOf("slow", 1000 * BLOCK, BLOCK, 1), BLOCK),
            Candidate.of("fast", "b", usageOf("fast", 1000 * BLOCK, BLOCK, 4), BLOCK));
    LoadRanking<String> ranking =
        new LoadRanking<>(new PlacementGroup<>(nodes, BLOCK, /* hasBalancer= */ false), 0, null);

    assertThat(ranking.takeFromMostLoaded(List.of("fast", "slow"), node -> node)).isEqualTo("fast");
    assertThat(ranking.takeFromMostLoaded(List.of("slow", "fast"), node -> node)).isEqualTo("slow");
  }

  private static Multiset<String> delete(LoadRanking<String> ranking, int replicas) {
    return IntStream.range(0, replicas)
        .mapToObj(i -> ranking.takeFromMostLoaded(BOTH, node -> node))
        .collect(ImmutableMultiset.toImmutableMultiset());
  }

  private static LoadRanking<String> ranking(
      long blocksOnSlow, long capOfFast, LoadRanking<String> previous) {
    List<Candidate<String>> nodes =
        List.of(
            Candidate.of("slow", "a", usageOf("slow", blocksOnSlow * BLOCK, ROOMY, 1), ROOMY),
            Candidate.of("fast", "b", usageOf("fast", 1000 * BLOCK, capOfFast, 4), ROOMY));
    return new LoadRanking<>(
        new PlacementGroup<>(nodes, BLOCK, /* hasBalancer= */ false), 0, previous);
  }
}
