package io.hdfsentropy.core.volumes;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VolumeSharesTest {
  private final VolumeShares<String> shares = new VolumeShares<>();

  @Test
  void equallyFullDisksShareByRateAndAnUnmeasuredOneGetsTheMean() {
    assertThat(
            counts(
                600,
                disk("a", 100, 0.5, 0),
                disk("b", 300, 0.5, 0),
                new VolumeShares.Candidate<>("c", OptionalDouble.empty(), 0.5, 0)))
        .containsExactly(100, 300, 200);
  }

  @Test
  void emptyDiskCatchesUpWithoutTakingEveryBlock() {
    assertThat(counts(500, disk("a", 200, 1, 0), disk("b", 200, 0.1, 0), disk("c", 200, 0.1, 0)))
        .containsExactly(300, 100, 100);
  }

  @Test
  void emptyDiskThatIsBusyGetsOnlyItsShareSoThatTheNodeKeepsItsPace() {
    assertThat(
            counts(300, disk("a", 200, 1, 1), disk("b", 200, 0.1, 0.3), disk("c", 200, 0.1, 0.3)))
        .containsExactly(100, 100, 100);
  }

  @Test
  void disksPastTheLimitGetBlocksOnlyWhileTheEmptyOneCannotKeepUp() {
    assertThat(counts(30, disk("a", 200, 1, 0.5), disk("b", 200, 0.05, 0), disk("c", 200, 0.05, 0)))
        .containsExactly(30, 0, 0);
    assertThat(counts(30, disk("a", 200, 1, 1), disk("b", 200, 0.05, 0), disk("c", 200, 0.05, 0)))
        .containsExactly(10, 10, 10);
  }

  @Test
  void diskThatIsFullerThanTheRestGetsLess() {
    assertThat(counts(450, disk("a", 200, 0.15, 1), disk("b", 200, 0.6, 1), disk("c", 200, 0.6, 1)))
        .containsExactly(50, 200, 200);
  }

  @SafeVarargs
  @SuppressWarnings("varargs")
  private List<Integer> counts(int blocks, VolumeShares.Candidate<String>... disks) {
    Multiset<String> counts = HashMultiset.create();
    IntStream.range(0, blocks)
        .forEach(block -> counts.add(shares.choose(List.of(disks), /* maxFullness= */ 0.92)));
    return Stream.of("a", "b", "c").map(counts::count).toList();
  }

  private static VolumeShares.Candidate<String> disk(
      String name, double rate, double freePart, double busy) {
    return new VolumeShares.Candidate<>(name, OptionalDouble.of(rate), freePart, busy);
  }
}
