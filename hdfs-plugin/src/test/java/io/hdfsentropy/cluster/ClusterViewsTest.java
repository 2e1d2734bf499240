package io.hdfsentropy.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.util.Time;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class ClusterViewsTest {
  @Test
  void viewThatCannotBeBuiltIsStocksAndCountsAsItsUsersFault() {
    FaultLog faults = new FaultLog(LoggerFactory.getLogger(getClass()), "Fell back to stock");
    ClusterViews<String> views =
        new ClusterViews<>(
            new ClusterObserver(new NetworkTopology(), new Configuration(false), "placement"),
            "stock",
            (groups, previous) -> {
              throw new NoSuchMethodError("a Hadoop that differs");
            },
            Duration.ofHours(1),
            faults);

    assertThat(views.get(Time.monotonicNow())).isEqualTo("stock");
    assertThat(faults.count()).isEqualTo(1);
  }
}
