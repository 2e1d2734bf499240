package io.hdfsentropy.support.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.support.runtime.FaultLog;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.testbed.TestCluster;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.util.Time;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class ClusterViewsTest {
  private final FaultLog faults =
      new FaultLog(LoggerFactory.getLogger(getClass()), "Fell back to stock");

  @Test
  void viewThatCannotBeBuiltIsStocksAndCountsAsItsUsersFault() {
    ClusterViews<String> views =
        views(
            (storages, nodes, rates, previous) -> {
              throw new NoSuchMethodError("a Hadoop that differs");
            });

    assertThat(views.get(Time.monotonicNow())).isEqualTo("stock");
    await().atMost(TestCluster.PATIENCE).until(() -> faults.count() == 1);
  }

  @Test
  void callerNeverBuildsAViewAndDoesNotHangWithTheBuilder() {
    CompletableFuture<Void> release = new CompletableFuture<>();
    ClusterViews<String> views =
        views(
            (storages, nodes, rates, previous) -> {
              release.join();
              return Thread.currentThread().getName();
            });

    assertThat(views.get(Time.monotonicNow())).isEqualTo("stock");

    release.complete(null);
    await()
        .atMost(TestCluster.PATIENCE)
        .until(() -> views.get(Time.monotonicNow()), "hdfs-entropy-view"::equals);
  }

  private ClusterViews<String> views(ClusterViews.Builder<String> builder) {
    return new ClusterViews<>(
        Part.PLACEMENT,
        new NetworkTopology(),
        new Configuration(false),
        "stock",
        builder,
        Duration.ofHours(1),
        faults);
  }
}
