package io.hdfsentropy.support.settings;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.StringUtils.TraditionalBinaryPrefix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
  @ParameterizedTest
  @ValueSource(strings = {"1", "+8", " 64k ", "500G", "3t", "2p", "7e", "9223372036854775807"})
  void readsEverySizeAsHadoopDoes(String text) {
    assertThat(Units.size(text)).hasValue(TraditionalBinaryPrefix.string2long(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"90", "2000000ns", "5000us", "300MS", "1s", "10m", "6h", "365d"})
  void readsEveryTimeAsHadoopDoes(String text) {
    long millis = new Configuration(false).getTimeDuration("key", text, SECONDS, MILLISECONDS);

    assertThat(Units.time(text)).hasValue(Duration.ofMillis(millis));
  }

  @ParameterizedTest
  @CsvSource({"1.5m,1572864", "2GiB,2147483648", "1.50 TiB,1649267441664"})
  void alsoReadsSizesAsTheCommandsPrintThem(String text, long bytes) {
    assertThat(Units.size(text)).hasValue(bytes);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "0", "-1", "1.5", "8e", "4TB", "1ns", "1 000", "99999999999999999999"})
  void refusesTheRest(String text) {
    assertThat(Units.size(text)).isEmpty();
    assertThat(Units.time(text)).isEmpty();
  }
}
