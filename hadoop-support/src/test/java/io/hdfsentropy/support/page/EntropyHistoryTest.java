package io.hdfsentropy.support.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class EntropyHistoryTest {
  @Test
  void keepsAPointAMinuteForADayAndAlwaysTheNewest() {
    EntropyHistory history = new EntropyHistory();
    long end = Duration.ofDays(2).toMillis() + 3_000;
    for (long now = 0; now <= end; now += 3_000) {
      history.record("DISK", now, 0.5);
    }
    List<Long> times =
        Lists.transform(history.snapshot().get("DISK"), EntropyHistory.Point::millis);
    assertThat(times).hasSize(1440).endsWith(end - 63_000, end - 3_000, end);
  }
}
