package io.hdfsentropy.support.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hdfsentropy.core.recovery.RingMode;
import io.hdfsentropy.testbed.Checkout;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class SettingsTest {
  private final Configuration conf = new Configuration(false);

  @Test
  void manualListsExactlyTheSettingsThatTheCodeReads() throws Exception {
    List<String> inCode = new ArrayList<>();
    assertThat(Settings.class.getDeclaredFields())
        .filteredOn(field -> field.getType() == Setting.class)
        .hasSameSizeAs(Settings.ALL);
    for (Setting<?> setting : Settings.ALL) {
      assertThat(setting.get(conf)).isEqualTo(setting.defaultValue());
      inCode.add(setting.describe());
    }

    assertThat(Files.readAllLines(Checkout.file("docs/settings.md")))
        .filteredOn(line -> line.startsWith("| `dfs.entropy."))
        .containsExactlyElementsOf(inCode);
  }

  @ParameterizedTest
  @ValueSource(strings = {"85%", "85 %", "85", "0.85", " 85% "})
  void fullnessIsAPercentageOrAFraction(String text) {
    conf.set(Settings.MAX_FULLNESS.name(), text);

    assertThat(Settings.MAX_FULLNESS.get(conf)).isEqualTo(0.85);
  }

  @Test
  void timesBytesAndModesAreWrittenAsInHadoop() {
    conf.set(Settings.HEAT_PERIOD.name(), "2h");
    conf.set(Settings.RECOVERY_RING.name(), "Strict");
    conf.set(Settings.RECOVERY_MAX_BANDWIDTH.name(), "2G");

    assertThat(Settings.HEAT_PERIOD.get(conf)).hasHours(2);
    assertThat(Settings.RECOVERY_MAX_BANDWIDTH.get(conf)).isEqualTo(2L << 30);
    assertThat(Settings.RECOVERY_RING.get(conf)).isEqualTo(RingMode.STRICT);
  }

  static Stream<Arguments> invalidValues() {
    return Stream.of(
        Arguments.of(Settings.MAX_FULLNESS, "101"),
        Arguments.of(Settings.MAX_FULLNESS, "0.9%"),
        Arguments.of(Settings.HEAT_ALPHA, "0"),
        Arguments.of(Settings.HEAT_ALPHA, "NaN"),
        Arguments.of(Settings.HEAT_PERIOD, "soon"),
        Arguments.of(Settings.HEAT_PERIOD, "-1s"),
        Arguments.of(Settings.RECOVERY_RING, "round"),
        Arguments.of(Settings.RECOVERY_MAX_BANDWIDTH, "512"),
        Arguments.of(Settings.RECOVERY_MAX_BANDWIDTH, "m"),
        Arguments.of(Settings.RECOVERY_MAX_BANDWIDTH, "-1g"),
        Arguments.of(Settings.RECOVERY_MAX_BANDWIDTH, "10 Gb/s"),
        Arguments.of(Settings.RECOVERY_MAX_BANDWIDTH, "99999e"));
  }

  @ParameterizedTest
  @MethodSource("invalidValues")
  void invalidValueStopsACommandButNotANameNode(Setting<?> setting, String text) {
    conf.set(setting.name(), text);

    assertThatThrownBy(() -> setting.get(conf))
        .hasMessageStartingWith(setting.name() + " is \"" + text + "\" but must be ");
    assertThat(setting.getOrDefault(conf, LoggerFactory.getLogger(getClass())))
        .isEqualTo(setting.defaultValue());
  }
}
