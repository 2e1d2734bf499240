package io.hdfsentropy.balancer;

import static io.hdfsentropy.balancer.Clusters.counts;
import static io.hdfsentropy.balancer.Clusters.pileOn;
import static io.hdfsentropy.balancer.Clusters.smallBlocks;
import static io.hdfsentropy.balancer.Clusters.startBalancing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.MetricSources;
import io.hdfsentropy.testbed.NameNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.ToolRun;
import java.time.Duration;
import java.util.concurrent.Future;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class BalancerServiceIT {
  @Test
  void restsWhenBalancedAndOutlivesAFailoverAndARestart() throws Exception {
    try (TestCluster cluster =
        smallBlocks().with(NameNodes.ACTIVE_AND_STANDBY).nodes(2, Hardware.of("tiny", 1)).start()) {
      pileOn(cluster, "tiny1", 30);
      Future<ToolRun> service =
          startBalancing(
              cluster,
              "-Ddfs.balancer.service.interval=100ms",
              "-Ddfs.balancer.service.retries.on.exception=0",
              "-Dfs.hdfs.impl.disable.cache=true",
              "-Ddfs.client.failover.max.attempts=3",
              "-Ddfs.client.failover.sleep.base.millis=50",
              "-asService");
      try {
        cluster.nameNodes().failOver();
        awaitRest(cluster, 15);
        long runs = metric("Runs");
        long checks = metric("Looks");
        await().atMost(TestCluster.PATIENCE).until(() -> metric("Looks") > checks + 5);
        assertThat(metric("Runs")).isEqualTo(runs);

        // In the midst of a run, so that the lock cannot be released.
        long moved = metric("BlocksMoved");
        pileOn(cluster, "tiny1", 30);
        await()
            .atMost(TestCluster.PATIENCE)
            .pollInterval(Duration.ofMillis(10))
            .until(() -> metric("BlocksMoved") > moved);
        long failures = metric("Failures");
        cluster.hdfs().shutdownNameNode(1);
        await().atMost(TestCluster.PATIENCE).until(() -> metric("Failures") > failures + 1);
        // Once the NameNode is back, a run can start at any moment and take on the next pile too.
        long runsBefore = metric("Runs");
        cluster.hdfs().restartNameNode(1);
        cluster.hdfs().transitionToActive(1);
        cluster.hdfs().setLeasePeriod(1_000, TestCluster.PATIENCE.toMillis() * 10, 1);
        cluster.hdfs().triggerBlockReports();
        pileOn(cluster, "tiny1", 20);
        awaitRest(cluster, 40);
        assertThat(metric("Runs")).isGreaterThan(runsBefore);

      } finally {
        cluster.writeDisksFile("broken");
      }
      assertThat(service.get().exitCode()).isEqualTo(ExitStatus.ILLEGAL_ARGUMENTS.getExitCode());
      cluster.verify();
    }
  }

  static long metric(String name) {
    return MetricSources.read("EntropyBalancer").get(name).longValue();
  }

  private static void awaitRest(TestCluster cluster, int blocksEach) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(
            () ->
                counts(cluster).stream()
                        .allMatch(count -> Math.abs(count - blocksEach) <= blocksEach / 10 + 1)
                    && metric("BytesToMove") == 0
                    && metric("Moving") == 0);
  }
}
