package io.hdfsentropy.balancer;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_BALANCER;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import java.io.OutputStream;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.junit.jupiter.api.Test;

class EntropyBalancerTest {
  private static final int BLOCK = 128 * 1024;

  @Test
  void capsASmallNodeAndEmptiesADrainedOne() throws Exception {
    // 90% of the small node's capacity is twenty and a half blocks, with their checksums.
    Hardware small = Hardware.of("small", 64).capacity(23L * BLOCK);
    try (TestCluster cluster =
        cluster().nodes(3, fast()).nodes(1, small).blockBytes(BLOCK).start()) {
      List<TestFile> files = cluster.files(80).replication(1).on(cluster.nodes("fast1")).write();
      cluster.writeDisksFile("host,rate_mb_per_s,weight\nfast1,8,0\nfast*,8,\nsmall1,64,\n");

      ToolRun run = cluster.run(ENTROPY_BALANCER);

      assertThat(run.exitCode()).isZero();
      assertThat(run.out()).contains("capped by dfs.entropy.max-fullness: \"small1\"");
      Multiset<String> replicas = cluster.replicas().countByHost(files);
      assertThat(replicas.count("fast1")).isZero();
      assertThat(replicas.count("small1")).isBetween(19, 20);
      cluster.verify();
    }
  }

  @Test
  void withoutADisksFileEvensOutUtilisation() throws Exception {
    try (TestCluster cluster =
        cluster()
            .nodes(1, slow().capacity(300 * MIB))
            .nodes(1, fast().capacity(100 * MIB))
            .blockBytes(BLOCK)
            .withoutDisksFile()
            .start()) {
      List<TestFile> files = cluster.files(40).replication(1).on(cluster.nodes("fast1")).write();

      ToolRun run = cluster.run(ENTROPY_BALANCER);

      assertThat(run.exitCode()).isZero();
      assertThat(run.out()).containsOnlyOnce("utilisation is evened out");
      assertThat(cluster.replicas().countByHost(files).count("slow1")).isBetween(29, 31);
      cluster.verify();
    }
  }

  @Test
  void movesTheRightPartsOfStripedGroups() throws Exception {
    try (TestCluster cluster =
        cluster().nodes(3, fast()).nodes(3, Hardware.of("new", 8)).racks(3).start()) {
      cluster.useErasureCoding("/data", "XOR-2-1-1024k");
      List<TestFile> files =
          cluster.files(8).blocksEach(2).on(cluster.nodes("fast1", "fast2", "fast3")).write();

      assertThat(cluster.run(ENTROPY_BALANCER).exitCode()).isZero();

      assertThat(cluster.replicas().countByHost(files).entrySet())
          .hasSize(6)
          .allSatisfy(host -> assertThat(host.getCount()).isBetween(3, 5));
      cluster.verify();
    }
  }

  @Test
  void saysWhyItCannotBalance() throws Exception {
    try (TestCluster cluster =
        cluster().nodes(1, slow()).nodes(2, fast()).onRacks(0, 1, 1).blockBytes(BLOCK).start()) {
      // Two replicas and two racks: the slow node, alone on its rack, must keep one of each block.
      cluster.files(20).replication(2).write();

      ToolRun racks = cluster.run(ENTROPY_BALANCER);
      assertThat(racks.exitCode()).isEqualTo(ExitStatus.NO_MOVE_BLOCK.getExitCode());
      assertThat(racks.out()).contains("Moved 0 B", "placement policy");

      ToolRun small =
          cluster.run(ENTROPY_BALANCER, "-Ddfs.balancer.getBlocks.min-block-size=200000");
      assertThat(small.exitCode()).isEqualTo(ExitStatus.NO_MOVE_BLOCK.getExitCode());
      assertThat(small.out()).contains("dfs.balancer.getBlocks.min-block-size");

      try (FileSystem other = FileSystem.newInstance(cluster.conf());
          OutputStream lock = other.create(new Path("/system/balancer.id"))) {
        ToolRun locked = cluster.run(ENTROPY_BALANCER);
        assertThat(locked.exitCode()).isEqualTo(ExitStatus.ALREADY_RUNNING.getExitCode());
        assertThat(locked.err()).contains("Another balancer is running");
      }
      cluster.verify();
    }
  }
}
