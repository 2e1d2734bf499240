package io.hdfsentropy.balancer;

import static io.hdfsentropy.balancer.Clusters.BLOCK;
import static io.hdfsentropy.balancer.Clusters.balance;
import static io.hdfsentropy.balancer.Clusters.pileOn;
import static io.hdfsentropy.balancer.Clusters.promptCluster;
import static io.hdfsentropy.balancer.Clusters.smallBlocks;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import java.util.List;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyWithUpgradeDomain;
import org.junit.jupiter.api.Test;

class EntropyBalancerIT {

  @Test
  void capsASmallNodeAndEmptiesADrainedOne() throws Exception {
    // The cluster is nearly empty, so the small node's fill line is at 30% of its capacity.
    Hardware small = Hardware.of("small", 64).capacity(67L * BLOCK);
    try (TestCluster cluster = smallBlocks().nodes(3, fast()).nodes(1, small).start()) {
      List<TestFile> files = pileOn(cluster, "fast1", 80);
      cluster.writeDisksFile("host,rate_mb_per_s,weight\nfast1,8,0\nfast*,8,\nsmall1,64,\n");

      ToolRun run = balance(cluster);

      assertThat(run.exitCode()).isZero();
      assertThat(run.out())
          .contains("capped to keep room below dfs.entropy.max-fullness: \"small1\"");
      Multiset<String> replicas = cluster.replicas().countByHost(files);
      assertThat(replicas.count("fast1")).isZero();
      assertThat(replicas.count("small1")).isBetween(19, 21);
      cluster.verify();
    }
  }

  @Test
  void withoutADisksFileEvensOutUtilisation() throws Exception {
    try (TestCluster cluster =
        smallBlocks()
            .nodes(1, slow().capacity(300 * MIB))
            .nodes(1, fast().capacity(100 * MIB))
            .withoutDisksFile()
            .start()) {
      List<TestFile> files = pileOn(cluster, "fast1", 40);

      ToolRun run = balance(cluster);

      assertThat(run.exitCode()).isZero();
      assertThat(run.out()).containsOnlyOnce("utilisation is evened out");
      assertThat(cluster.replicas().countByHost(files).count("slow1")).isBetween(29, 31);
      cluster.verify();
    }
  }

  @Test
  void movesTheRightPartsOfStripedGroupsPastExcludedAndLeavingNodes() throws Exception {
    try (TestCluster cluster =
        promptCluster()
            .nodes(3, fast())
            .nodes(3, Hardware.of("new", 8))
            .racks(3)
            .set("dfs.namenode.decommission.interval", "1s")
            .start()) {
      cluster.useErasureCoding("/data", "XOR-2-1-1024k");
      List<TestFile> files =
          cluster.files(8).blocksEach(2).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      cluster.dataNodes().decommission(cluster.node("fast1"));
      await()
          .atMost(TestCluster.PATIENCE)
          .until(cluster.descriptor(cluster.node("fast1"))::isDecommissioned);
      int onExcluded = cluster.replicas().countByHost(files).count("fast2");

      ToolRun run = balance(cluster, "-exclude", "fast2,new2,new1");

      assertThat(run.exitCode()).isZero();
      assertThat(cluster.replicas().countByHost(files).count("fast2")).isEqualTo(onExcluded);
      assertThat(cluster.replicas().countByHost(files).count("new3")).isBetween(3, 5);
      cluster.verify();
    }
  }

  @Test
  void storageTypesNeverMixAndADiskFullOfOtherDataIsNoTarget() throws Exception {
    Hardware mixed = fast().storages(StorageType.DISK, StorageType.SSD);
    Hardware crowded =
        Hardware.of("crowded", 8)
            .storages(StorageType.DISK, StorageType.SSD)
            .capacity(100 * MIB)
            .nonDfs(92 * MIB);
    try (TestCluster cluster = smallBlocks().nodes(2, mixed).nodes(1, crowded).start()) {
      cluster.fs().mkdirs(new Path("/ssd"));
      cluster.fs().setStoragePolicy(new Path("/ssd"), "ALL_SSD");
      List<TestFile> onSsd =
          cluster.files(20).replication(1).under("/ssd").on(cluster.nodes("fast1")).write();
      List<TestFile> onDisk = pileOn(cluster, "fast2", 20);

      assertThat(balance(cluster).exitCode()).isZero();

      cluster.verify();
      for (List<TestFile> files : List.of(onSsd, onDisk)) {
        assertThat(cluster.replicas().countByHost(files).entrySet())
            .hasSize(2)
            .allSatisfy(host -> assertThat(host.getCount()).isBetween(9, 11));
        for (TestFile file : files) {
          assertThat(
                  cluster
                      .fs()
                      .getClient()
                      .getLocatedBlocks(file.path(), 0)
                      .get(0)
                      .getStorageTypes())
              .as("including a surplus replica that is not deleted yet")
              .containsOnly(onSsd.contains(file) ? StorageType.SSD : StorageType.DISK);
        }
      }
      assertThat(cluster.nameNodes().calls(0, "GetBlocks")).isLessThanOrEqualTo(10);
    }
  }

  @Test
  void makesNoMoveThatUpgradeDomainsWouldUndo() throws Exception {
    try (TestCluster cluster =
        smallBlocks()
            .nodes(3, fast())
            .nodes(3, Hardware.of("new", 8))
            .set(
                DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
                BlockPlacementPolicyWithUpgradeDomain.class.getName())
            .start()) {
      cluster
          .nodes()
          .forEach(
              node ->
                  cluster
                      .descriptor(node)
                      .setUpgradeDomain(node.host().substring(node.host().length() - 1)));
      List<TestFile> files = cluster.files(20).on(cluster.nodes("fast1", "fast2", "fast3")).write();

      ToolRun run = balance(cluster);

      assertThat(run.out()).contains("in 30 blocks", "The cluster is balanced");
      cluster.verify();
      assertThat(cluster.replicas().countByHost(files).entrySet())
          .allMatch(host -> host.getCount() == 10);
      assertThat(cluster.replicas().blocksOf(files))
          .allSatisfy(
              block ->
                  assertThat(cluster.replicas().holdersOf(block))
                      .extracting(DatanodeInfo::getUpgradeDomain)
                      .containsExactlyInAnyOrder("1", "2", "3"));
    }
  }

  @Test
  void worksWithBlockTokensAndEncryptedTransfer() throws Exception {
    try (TestCluster cluster =
        smallBlocks()
            .nodes(2, fast())
            .set("dfs.encrypt.data.transfer", true)
            .set(DFSConfigKeys.DFS_BLOCK_ACCESS_TOKEN_ENABLE_KEY, true)
            .start()) {
      List<TestFile> files = pileOn(cluster, "fast1", 10);

      assertThat(balance(cluster).exitCode()).isZero();

      assertThat(cluster.replicas().countByHost(files).count("fast2")).isEqualTo(5);
      cluster.verify();
    }
  }

  @Test
  void saysWhyItCannotBalance() throws Exception {
    try (TestCluster cluster =
        smallBlocks().nodes(1, slow()).nodes(2, fast()).onRacks(0, 1, 1).start()) {
      // Two replicas and two racks: the slow node, alone on its rack, must keep one of each block.
      cluster.files(20).replication(2).write();

      ToolRun foreseen = balance(cluster);
      assertThat(foreseen.exitCode()).isZero();
      assertThat(foreseen.out()).contains("a rack never all: \"fast1\", \"fast2\"");

      // With this replication, the targets do not foresee the rack rule.
      String single = "-Ddfs.replication=1";
      ToolRun racks = balance(cluster, single);
      assertThat(racks.exitCode()).isZero();
      assertThat(racks.out()).contains("Moved 0 B", "placement policy", "as the rules allow");

      ToolRun small = balance(cluster, single, "-Ddfs.balancer.getBlocks.min-block-size=200000");
      assertThat(small.exitCode()).isEqualTo(ExitStatus.NO_MOVE_BLOCK.getExitCode());
      assertThat(small.out()).contains("dfs.balancer.getBlocks.min-block-size");

      try (FileSystem other = FileSystem.newInstance(cluster.conf());
          FSDataOutputStream lock = other.create(new Path("/system/balancer.id"))) {
        lock.writeBytes("admin-host");
        lock.hflush();
        ToolRun locked = balance(cluster);
        assertThat(locked.exitCode())
            .isNotZero()
            .isEqualTo(cluster.run(ToolRun.STOCK_BALANCER).exitCode());
        assertThat(locked.err())
            .contains(
                "Another Balancer is running",
                "\"admin-host\" has held /system/balancer.id since",
                "expires within 60 seconds");
      }
      cluster.verify();
    }
  }
}
