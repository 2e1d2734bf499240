package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_BALANCER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.util.concurrent.Futures;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class HeatBalancingIT {
  private static final int BLOCK = 64 * 1024;

  @Test
  @Tag("slow")
  void lastingHeatMovesToTheFastNodeAndBalancingBytesLeavesItThere() throws Exception {
    try (TestCluster cluster = quickToHeat().nodes(1, slow()).nodes(1, fast()).start()) {
      List<TestFile> onSlow = cluster.files(4).replication(1).on(cluster.nodes("slow1")).write();
      cluster.files(16).replication(1).on(cluster.nodes("fast1")).write();
      assertThat(cluster.run(ENTROPY_BALANCER, "-objective", "heat").out())
          .contains("No file has been read", "in 0 blocks");

      try (Opener opener = new Opener(cluster, onSlow.subList(0, 1))) {
        awaitPlan(cluster, "5.00 times the mean request load, and 1.25 after moving 64.00 KiB");
        ToolRun heat = cluster.run(ENTROPY_BALANCER, "-objective", "heat");
        assertThat(heat.exitCode()).isZero();
        assertThat(heat.out()).contains("in 1 blocks");
        assertThat(cluster.run(ENTROPY_BALANCER, "-objective", "heat").out())
            .contains("in 0 blocks");

        // Now the fast node holds too many bytes, but only the hot block is big enough to list.
        cluster.delete(cluster.allFiles().subList(1, 20));
        writeSmallFiles(cluster, cluster.node("fast1"), 40);
        await()
            .atMost(TestCluster.PATIENCE)
            .until(() -> cluster.descriptor(cluster.node("slow1")).getDfsUsed() < BLOCK);
        assertThat(
                cluster.run(ENTROPY_BALANCER, "-Ddfs.balancer.getBlocks.min-block-size=32k").out())
            .contains("1 replicas are hot");
        assertThat(cluster.replicas().countByHost(onSlow.subList(0, 1))).containsExactly("fast1");
      }
      cluster.verify();
    }
  }

  @Test
  @Tag("slow")
  void relievesNodeAfterNodeThoughSomeBlocksAreBeyondRepair() throws Exception {
    try (TestCluster cluster =
        quickToHeat()
            .nodes(1, Hardware.of("ailing", 0.5))
            .nodes(2, slow())
            .nodes(1, fast())
            .start()) {
      List<TestFile> hopeless = cluster.files(5).replication(5).under("/hopeless").write();
      List<TestFile> hot = new ArrayList<>();
      for (TestNode node : cluster.nodes("slow1", "slow2")) {
        hot.addAll(cluster.files(1).replication(1).on(List.of(node)).write());
      }

      // Every node holds this one, so the ailing node is the busiest and cannot be relieved.
      List<TestFile> opened = List.of(hopeless.get(0), hot.get(0), hot.get(1));

      try (Opener opener = new Opener(cluster, opened)) {
        awaitPlan(cluster, "after moving 128.00 KiB");
        ToolRun run =
            cluster.run(
                ENTROPY_BALANCER,
                "-Ddfs.heartbeat.interval=200ms",
                "-Ddfs.namenode.redundancy.interval.seconds=200ms",
                "-objective",
                "heat",
                "-limitOverUtilizedNum",
                "1",
                "-exclude",
                "solw3");

        assertThat(run.exitCode()).isZero();
        assertThat(run.out())
            .containsOnlyOnce("Pausing")
            .contains("no live DataNodes: \"solw3\"", "in 2 blocks");
      }
      assertThat(cluster.replicas().countByHost(hot)).containsExactly("fast1", "fast1");
      cluster.delete(hopeless);
      cluster.verify();
    }
  }

  @Test
  void saysSoWhereTheNameNodeHasNoMonitor() throws Exception {
    try (TestCluster cluster = cluster().nodes(1, fast()).start()) {
      ToolRun run = cluster.run(ENTROPY_BALANCER, "-objective", "heat");
      assertThat(run.exitCode()).isEqualTo(ExitStatus.ILLEGAL_ARGUMENTS.getExitCode());
      assertThat(run.err()).contains("does not run hdfs-entropy's monitor");
    }
  }

  private static ClusterBuilder quickToHeat() {
    // Heat is lost if the opener pauses for a whole period, which must thus outlast a JVM stall.
    return cluster().withProduct().blockBytes(BLOCK).set("dfs.entropy.heat.period", "3s");
  }

  private static void awaitPlan(TestCluster cluster, String text) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(
            () -> cluster.run(ENTROPY_BALANCER, "-objective", "heat", "-dryRun").out(),
            plan -> plan.contains(text));
  }

  private static void writeSmallFiles(TestCluster cluster, TestNode node, int count)
      throws IOException {
    InetSocketAddress[] favored = {cluster.dataNode(node).getXferAddress()};
    for (int i = 0; i < count; i++) {
      try (OutputStream file =
          cluster
              .fs()
              .createFile(new Path("/small" + i))
              .replication((short) 1)
              .favoredNodes(favored)
              .build()) {
        file.write(new byte[BLOCK / 4]);
      }
    }
  }

  /** Keeps files hot until it is closed. */
  private static final class Opener implements AutoCloseable {
    private final FutureTask<Void> opening;
    private volatile boolean isClosed;

    Opener(TestCluster cluster, List<TestFile> files) {
      opening =
          new FutureTask<>(
              () -> {
                while (!isClosed) {
                  for (TestFile file : files) {
                    cluster.open(file, 1);
                  }
                  LockSupport.parkNanos(1_000_000);
                }
                return null;
              });
      new Thread(opening, "opener").start();
    }

    @Override
    public void close() throws IOException {
      isClosed = true;
      Futures.getChecked(opening, IOException.class);
    }
  }
}
