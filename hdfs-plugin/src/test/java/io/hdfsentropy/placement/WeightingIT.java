package io.hdfsentropy.placement;

import static io.hdfsentropy.placement.Policies.chooseMany;
import static io.hdfsentropy.placement.Policies.placing;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.medium;
import static io.hdfsentropy.testbed.Hardware.slow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.IdleClients;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.time.Duration;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.junit.jupiter.api.Test;

/** Where replicas go, and come from, when nothing is wrong. */
class WeightingIT {
  @Test
  void emptyNodeCatchesUpWithoutTakingEveryWrite() throws Exception {
    try (TestCluster cluster = placing().nodes(5, fast()).start()) {
      cluster.files(25).blocksEach(4).write();
      cluster.dataNodes().add("new1", fast(), "/rack1");
      cluster.awaitReports();

      int share =
          cluster.replicas().countByHost(cluster.files(60).replication(1).write()).count("new1");

      assertThat(share).as("of 60, where 10 is fair").isBetween(15, 23);
      cluster.verify();
    }
  }

  @Test
  void rackWithOneFastNodeDoesNotPullItsSlowNodeAlong() throws Exception {
    try (TestCluster cluster = placing().nodes(3, slow()).nodes(3, fast()).racks(3).start()) {
      // Real writes would linger on the slow nodes, and count against them for as long as they do.
      Multiset<String> replicas = chooseMany(cluster, 250, 3, null);

      assertThat(replicas)
          .filteredOn(host -> host.startsWith("slow"))
          .as("150 is the perfect split")
          .hasSizeBetween(135, 175);
    }
  }

  @Test
  void eachStorageTypeHasItsOwnShares() throws Exception {
    try (TestCluster cluster =
        placing()
            .nodes(2, fast().storages(StorageType.DISK, StorageType.SSD))
            .withoutDisksFile()
            .start()) {
      cluster.writeDisksFile(
          """
          host,storage_type,rate_mb_per_s
          fast1,DISK,1
          fast2,DISK,4
          fast1,SSD,40
          fast2,SSD,10
          """);
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> chooseMany(cluster, 50, 1, null).count("fast2") > 37);
      cluster.fs().mkdirs(new Path("/ssd"));
      cluster.fs().setStoragePolicy(new Path("/ssd"), "ALL_SSD");

      assertThat(
              cluster
                  .replicas()
                  .countByHost(cluster.files(50).replication(1).under("/ssd").write())
                  .count("fast1"))
          .isBetween(37, 43);
      cluster.verify();
    }
  }

  @Test
  void surplusReplicasLeaveTheMostLoadedNodes() throws Exception {
    try (TestCluster cluster =
        placing().nodes(1, slow()).nodes(1, medium()).nodes(1, fast()).start()) {
      List<TestFile> files = cluster.files(70).write();
      cluster.replicas().awaitWhole(files);
      cluster.awaitReports();
      // The policy's picture of the cluster may be a second old.
      await()
          .during(Duration.ofMillis(1100))
          .atMost(TestCluster.PATIENCE)
          .until(
              () ->
                  cluster.descriptor(cluster.node("slow1")).getDfsUsed()
                      >= 70 * cluster.blockBytes());

      files.forEach(file -> cluster.setReplication(file, 2));

      assertThat(cluster.replicas().countByHost(files).count("fast1")).isEqualTo(70);
      assertThat(cluster.replicas().countByHost(files).count("slow1")).isBetween(15, 27);
      cluster.verify();
    }
  }

  @Test
  void missingReplicasFollowTheShares() throws Exception {
    try (TestCluster cluster =
        placing()
            .nodes(1, slow())
            .nodes(1, medium())
            .nodes(1, fast())
            // By default, the one source would send two blocks a heartbeat.
            .set(DFSConfigKeys.DFS_NAMENODE_REPLICATION_MAX_STREAMS_KEY, 32)
            .set(DFSConfigKeys.DFS_NAMENODE_REPLICATION_STREAMS_HARD_LIMIT_KEY, 32)
            .set(DFSConfigKeys.DFS_NAMENODE_REPLICATION_WORK_MULTIPLIER_PER_ITERATION, 10)
            .start()) {
      List<TestFile> single = cluster.files(30).replication(1).on(cluster.nodes("fast1")).write();
      single.forEach(file -> cluster.setReplication(file, 2));
      cluster.verify();
      assertThat(cluster.replicas().countByHost(single).count("medium1"))
          .as("of 30, where 20 is fair")
          .isBetween(16, 26);
    }
  }

  @Test
  void overloadedWriterKeepsItsReplicaUnlessToldToYield() throws Exception {
    try (TestCluster cluster = placing().nodes(1, slow()).nodes(2, fast()).start()) {
      TestNode writer = cluster.node("slow1");
      cluster.files(40).replication(1).on(List.of(writer)).write();
      cluster.awaitReports();
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> cluster.descriptor(writer).getDfsUsed() >= 40 * cluster.blockBytes());
      BlockManager blocks = cluster.namesystem().getBlockManager();
      Configuration conf = cluster.conf();

      // A policy that is loaded anew has no older picture of the cluster.
      blocks.refreshBlockPlacementPolicy(conf);
      assertThat(chooseMany(cluster, 20, 1, writer).count("slow1")).isEqualTo(20);

      conf.setBoolean("dfs.entropy.placement.overloaded-writer-yields", true);
      blocks.refreshBlockPlacementPolicy(conf);
      assertThat(chooseMany(cluster, 20, 1, writer).count("slow1")).isLessThan(8);
      cluster.verify();
    }
  }

  @Test
  void spaceSpeedFollowsTheRacksFreeSpace() throws Exception {
    Hardware roomy = Hardware.of("roomy", 2).capacity(120_000 * MIB);
    try (TestCluster cluster =
        placing()
            .nodes(1, roomy)
            .nodes(1, fast().capacity(10_000 * MIB))
            .racks(2)
            .set("dfs.entropy.placement.strategy", "space-speed")
            .start()) {
      assertThat(
              cluster
                  .replicas()
                  .countByHost(cluster.files(80).replication(1).write())
                  .count("roomy1"))
          .isBetween(57, 63);
      cluster.verify();
    }
  }

  @Test
  void fastNodeIsNotTurnedAwayForTheLoadThatItCanBear() throws Exception {
    try (TestCluster cluster =
        placing()
            .nodes(8, slow())
            .nodes(1, fast())
            .blockBytes(MIB)
            .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "300ms")
            .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOAD_KEY, true)
            .start()) {
      TestNode fast = cluster.node("fast1");

      try (IdleClients some = IdleClients.connect(cluster, fast, 12)) {
        assertThat(chooseMany(cluster, 30, 1, null)).contains("fast1");
        try (IdleClients tooMany = IdleClients.connect(cluster, fast, 21)) {
          await()
              .atMost(TestCluster.PATIENCE)
              .until(() -> cluster.descriptor(fast).getXceiverCount() == 33);
          assertThat(chooseMany(cluster, 30, 1, null)).doesNotContain("fast1");
        }
      }
    }
  }
}
