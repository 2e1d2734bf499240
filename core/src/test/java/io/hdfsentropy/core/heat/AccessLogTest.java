package io.hdfsentropy.core.heat;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AccessLogTest {
  private final AccessLog log = new AccessLog(3);

  @Test
  void readerGetsEachAccessOnce() {
    log.add(1, 2);
    log.add(1, 3);
    AccessLog.Excerpt first = log.since(0, 9);
    log.add(2, 1);
    log.add(3, 4);

    assertThat(first.accesses).isEqualTo(Map.of(1L, 5));
    assertThat(log.since(first.end, 9).accesses).isEqualTo(Map.of(2L, 1, 3L, 4));
    assertThat(log.since(log.end(), 9).accesses).isEmpty();
  }

  @Test
  void readerThatFallsBehindOrAsksForNonsenseGetsWhatIsKept() {
    LongStream.rangeClosed(1, 5).forEach(file -> log.add(file, 1));

    assertThat(log.since(0, 9).accesses).containsOnlyKeys(3L, 4L, 5L);
    assertThat(log.since(Long.MIN_VALUE, 9).accesses).containsOnlyKeys(3L, 4L, 5L);
    assertThat(log.since(Long.MAX_VALUE, 9).accesses).isEmpty();
  }

  @Test
  void longExcerptComesInParts() {
    LongStream.rangeClosed(1, 3).forEach(file -> log.add(file, 1));

    AccessLog.Excerpt first = log.since(0, 2);

    assertThat(first.accesses).containsOnlyKeys(1L, 2L);
    assertThat(log.since(first.end, 2).accesses).containsOnlyKeys(3L);
  }
}
