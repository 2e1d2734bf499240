package io.hdfsentropy.core.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FailureSignsTest {
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private final FailureSigns signs = new FailureSigns(Map.of(), Optional.empty());

  @Test
  void growthIsTheSignAndNotPresence() {
    read("sda", "A1", 40, 0);
    read("sda", "A1", 40, 1);
    read("sda", "A1", 32, 2);
    assertThat(signs.sign()).isEmpty();

    read("sda", "A1", 48, 3);

    assertThat(signs.sign().orElseThrow().reason())
        .isEqualTo("SMART's count of pending sectors on sda has grown from 32 to 48");
  }

  @Test
  void driveIsFollowedThroughARenameButNotMistakenForItsReplacement() {
    read("sda", "A1", 0, 0);
    read("sda", "B2", 8, 1);
    assertThat(signs.sign()).isEmpty();

    read("sdf", "B2", 9, 2);

    assertThat(signs.sign()).isPresent();
    assertThat(signs.drives()).containsOnlyKeys("sdf");
  }

  @Test
  void drivesOfAnArrayThatShareASerialNumberAreNotComparedWithEachOther() {
    Set<String> array = Set.of("sda", "sdb");
    signs.addSmart(Map.of("sda", reading("X", 0)), array, hour(0));
    signs.addSmart(Map.of("sdb", reading("X", 7)), array, hour(1));
    signs.addSmart(Map.of("sda", reading("X", 0), "sdb", reading("X", 7)), array, hour(2));

    assertThat(signs.sign()).isEmpty();
  }

  @Test
  void threeReadErrorsWithinADayAreASignButNotThreeInAWeek() {
    IntStream.of(0, 80, 160).forEach(time -> signs.addReadError(hour(time)));
    assertThat(signs.sign()).isEmpty();
    assertThat(signs.isAlert(hour(160).plusSeconds(60))).isTrue();
    assertThat(signs.isAlert(hour(161))).isFalse();

    signs.addReadError(hour(160).plusSeconds(5));
    signs.addReadError(hour(160).plusSeconds(10));

    assertThat(signs.sign()).isPresent();
  }

  @Test
  void timeoutsCountOnlyIfTheyKeepGrowing() {
    for (long timeouts = 0; timeouts <= 3; timeouts++) {
      assertThat(signs.sign()).isEmpty();
      signs.addSmart(
          Map.of(
              "sda", SmartReading.of("A1", false, Map.of(SmartReading.COMMAND_TIMEOUTS, timeouts))),
          Set.of("sda"),
          hour((int) timeouts));
    }

    assertThat(signs.sign()).isPresent();
  }

  @Test
  void verdictLastsAMonthOrUntilTheOperatorResumesTheDisk() {
    read("sda", "A1", 0, 0);
    read("sda", "A1", 1, 1);
    signs.forget(hour(0), hour(29 * 24));
    assertThat(signs.sign()).isPresent();
    signs.forget(hour(0), hour(31 * 24));
    assertThat(signs.sign()).isEmpty();

    read("sda", "A1", 2, 800);
    signs.forget(hour(801), hour(801));
    read("sda", "A1", 2, 802);
    assertThat(signs.sign()).isEmpty();

    signs.addSmart(Map.of("sda", SmartReading.of("A1", true, Map.of())), Set.of("sda"), hour(803));
    assertThat(signs.sign().orElseThrow().reason()).contains("own assessment of sda");
  }

  private void read(String device, String serialNumber, long pending, int hour) {
    signs.addSmart(Map.of(device, reading(serialNumber, pending)), Set.of(device), hour(hour));
  }

  private static SmartReading reading(String serialNumber, long pending) {
    return SmartReading.of(serialNumber, false, Map.of("pending sectors", pending));
  }

  private static Instant hour(int hours) {
    return START.plus(Duration.ofHours(hours));
  }
}
