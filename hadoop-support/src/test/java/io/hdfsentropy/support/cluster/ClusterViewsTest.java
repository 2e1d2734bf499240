package io.hdfsentropy.support.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.support.runtime.FaultLog;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.testbed.TestCluster;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.NodeBase;
import org.apache.hadoop.util.Time;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class ClusterViewsTest {
  private final NetworkTopology topology = new NetworkTopology();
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

  @Test
  void latestViewComesWithoutWaitingWhileNodesRegister() {
    CompletableFuture<Void> building = new CompletableFuture<>();
    CompletableFuture<Void> release = new CompletableFuture<>();
    ClusterViews<String> views =
        views(
            (storages, nodes, rates, previous) -> {
              building.complete(null);
              release.join();
              return "built";
            });
    assertThat(views.latest(Time.monotonicNow())).isEqualTo("stock");
    await().atMost(TestCluster.PATIENCE).until(building::isDone);
    topology.add(new NodeBase("node1", "/rack1"));

    long waitsBefore = waitsOfThisThread();
    String meanwhile = views.latest(Time.monotonicNow());
    long waits = waitsOfThisThread() - waitsBefore;
    release.complete(null);

    assertThat(meanwhile).isEqualTo("stock");
    assertThat(waits).isZero();
    await()
        .atMost(TestCluster.PATIENCE)
        .until(() -> views.latest(Time.monotonicNow()), "built"::equals);
  }

  private static long waitsOfThisThread() {
    return ManagementFactory.getThreadMXBean()
        .getThreadInfo(Thread.currentThread().getId())
        .getWaitedCount();
  }

  private ClusterViews<String> views(ClusterViews.Builder<String> builder) {
    return new ClusterViews<>(
        Part.PLACEMENT,
        topology,
        new Configuration(false),
        "stock",
        builder,
        Duration.ofHours(1),
        faults);
  }
}
