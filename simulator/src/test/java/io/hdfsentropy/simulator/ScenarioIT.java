package io.hdfsentropy.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.hash.HashCode;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ScenarioIT {
  private static final long SEED = 2017;

  static Stream<Arguments> everyScenarioAtEverySize() {
    return Size.ALL.stream()
        .flatMap(size -> Stream.of(Scenario.values()).map(story -> Arguments.of(story, size)));
  }

  @ParameterizedTest
  @MethodSource("everyScenarioAtEverySize")
  void keepsEveryPromiseAndDependsOnlyOnTheSeed(Scenario scenario, Size size) {
    List<HashCode> layouts =
        Stream.of(SEED, SEED, SEED + 1)
            .parallel()
            .map(seed -> scenario.run(size, seed, new Timings()))
            .toList();

    assertThat(layouts.get(0)).isEqualTo(layouts.get(1)).isNotEqualTo(layouts.get(2));
  }
}
