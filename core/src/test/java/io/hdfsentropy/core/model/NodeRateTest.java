package io.hdfsentropy.core.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeRateTest {
  @ParameterizedTest
  @CsvSource({"482, 13128, 0.7812, 335.281", "574, 4184, 0.930267, 503.744"})
  void matchesThePapersTwoDisks(double rate, double hours, double reliability, double effective) {
    NodeRate disks =
        NodeRate.builder()
            .diskBytesPerSecond(rate)
            .model(ReliabilityModel.AGE)
            .powerOnHours(hours)
            .build();

    assertThat(disks.reliability()).isCloseTo(reliability, within(1e-6));
    assertThat(disks.effectiveBytesPerSecond()).isCloseTo(effective, within(1e-3));
  }

  @Test
  void diskPastTwiceItsLifeKeepsAThirdOfItsRate() {
    NodeRate disks =
        NodeRate.builder()
            .diskBytesPerSecond(300)
            .model(ReliabilityModel.AGE)
            .powerOnHours(100_000)
            .build();

    assertThat(disks.reliability()).isZero();
    assertThat(disks.effectiveBytesPerSecond()).isEqualTo(100);
  }

  @Test
  void weightScalesTheShareButNotTheRate() {
    NodeRate disks = NodeRate.builder().diskBytesPerSecond(300).weight(0.5).build();

    assertThat(disks.effectiveBytesPerSecond()).isEqualTo(300);
    assertThat(disks.weightedRate()).isEqualTo(150);
  }
}
