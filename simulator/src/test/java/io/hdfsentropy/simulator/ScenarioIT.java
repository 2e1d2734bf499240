package io.hdfsentropy.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.hash.HashCode;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ScenarioIT {
  private static final long SEED = 2017;
  private static final Size LARGEST = Iterables.getLast(Size.ALL);

  static Stream<Arguments> everyScenarioAtTheSmallerSizes() {
    return Size.ALL.stream()
        .filter(size -> !size.equals(LARGEST))
        .flatMap(size -> Stream.of(Scenario.values()).map(story -> Arguments.of(story, size)));
  }

  @ParameterizedTest
  @MethodSource("everyScenarioAtTheSmallerSizes")
  void keepsEveryPromiseAndDependsOnlyOnTheSeed(Scenario scenario, Size size) {
    List<HashCode> layouts =
        Stream.of(SEED, SEED, SEED + 1)
            .parallel()
            .map(seed -> scenario.run(size, seed, new Timings()))
            .toList();

    assertThat(layouts.get(0)).isEqualTo(layouts.get(1)).isNotEqualTo(layouts.get(2));
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void doesSoAtTheLargestSizeToo(Scenario scenario) {
    keepsEveryPromiseAndDependsOnlyOnTheSeed(scenario, LARGEST);
  }
}
