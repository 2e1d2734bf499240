package io.hdfsentropy.placement;

import static io.hdfsentropy.placement.Policies.choose;
import static io.hdfsentropy.placement.Policies.chooseMany;
import static io.hdfsentropy.placement.Policies.placing;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.junit.jupiter.api.Test;

class EntropyPlacementPolicyIT {
  private static final Hardware FULL = Hardware.of("full", 64).capacity(100 * MIB).nonDfs(91 * MIB);

  @Test
  void spaceOverridesRateEvenForTheWritersOwnNode() throws Exception {
    try (TestCluster cluster =
        placing().nodes(4, slow()).nodes(2, FULL).onRacks(0, 0, 1, 2, 0, 1).start()) {
      List<TestFile> files = cluster.files(40).write();

      assertThat(cluster.replicas().countByHost(files).elementSet())
          .containsExactly("slow1", "slow2", "slow3", "slow4");
      assertThat(chooseMany(cluster, 20, 3, cluster.node("full1")))
          .hasSize(60)
          .doesNotContain("full1", "full2");
      assertThat(chooseMany(cluster, 20, 1, cluster.node("slow3"))).containsOnly("slow3");
      cluster.verify();
    }
  }

  @Test
  void fullNodesAreUsedWhenARuleOrTheWriteNeedsThem() throws Exception {
    try (TestCluster cluster =
        placing().nodes(3, slow()).nodes(2, FULL).onRacks(0, 0, 0, 1, 1).start()) {
      List<TestFile> files = cluster.files(20).write();
      cluster.replicas().awaitWhole(files);

      assertThat(cluster.replicas().countByHost(files))
          .filteredOn(host -> host.startsWith("full"))
          .hasSize(20);
      assertThat(choose(cluster, 5, null)).hasSize(5);
      TestNode[] roomy = cluster.nodes("slow1", "slow2", "slow3").toArray(TestNode[]::new);
      assertThat(choose(cluster, 1, null, roomy)).singleElement().asString().startsWith("full");
      cluster.verify();
    }
  }

  @Test
  void writersDrainedSsdIsPassedOverThoughItsDiskHasRoom() throws Exception {
    try (TestCluster cluster =
        placing()
            .nodes(3, fast().storages(StorageType.DISK, StorageType.SSD))
            .withoutDisksFile()
            .start()) {
      cluster.writeDisksFile("host,storage_type,rate_mb_per_s,weight\nfast1,SSD,8,0\n*,,8,1\n");
      BlockManager blocks = cluster.namesystem().getBlockManager();
      DatanodeDescriptor writer = cluster.descriptor(cluster.node("fast1"));

      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(
              () -> {
                DatanodeStorageInfo[] targets =
                    blocks
                        .getBlockPlacementPolicy()
                        .chooseTarget(
                            "/wal",
                            3,
                            writer,
                            new ArrayList<>(),
                            false,
                            null,
                            cluster.blockBytes(),
                            blocks.getStoragePolicy("ONE_SSD"),
                            null);
                assertThat(Policies.hosts(targets)).startsWith("fast1");
                assertThat(DatanodeStorageInfo.toStorageTypes(targets))
                    .startsWith(StorageType.DISK)
                    .containsExactlyInAnyOrder(StorageType.DISK, StorageType.DISK, StorageType.SSD);
              });
    }
  }

  @Test
  void fullFavouredNodeIsReplacedFromItsOwnRack() throws Exception {
    try (TestCluster cluster =
        placing().nodes(1, FULL).nodes(1, slow()).nodes(3, fast()).onRacks(0, 0, 1, 1, 1).start()) {
      List<TestFile> files = cluster.files(10).on(cluster.nodes("full1", "fast1", "fast2")).write();

      assertThat(cluster.replicas().countByHost(files).elementSet())
          .containsExactly("fast1", "fast2", "slow1");
      cluster.verify();
    }
  }

  @Test
  void followsTheDisksFileFromAbsentToDrainingToBroken() throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster =
            placing().nodes(2, slow()).nodes(2, fast()).withoutDisksFile().start()) {
      List<String> saidAtStart = log.linesWith("the NameNode treats all nodes alike");
      assertThat(chooseMany(cluster, 2000, 1, null).count("slow1")).isBetween(380, 620);
      assertThat(log.linesWith("the NameNode treats all nodes alike"))
          .isNotEmpty()
          .isEqualTo(saidAtStart);

      cluster.writeDisksFile("host,rate_mb_per_s,weight\nfast1,8,0\n*,2,\n");
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> !chooseMany(cluster, 100, 1, null).contains("fast1"));
      assertThat(chooseMany(cluster, 50, 3, cluster.node("fast1"))).doesNotContain("fast1");
      assertThat(choose(cluster, 4, null)).contains("fast1");

      cluster.writeDisksFile("host,rate_mb_per_s\n*,0\n");
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () ->
                  !choose(cluster, 1, null).isEmpty()
                      && !log.linesWith("keeps the last good file").isEmpty());
      assertThat(cluster.replicas().countByHost(cluster.files(20).write())).doesNotContain("fast1");
      cluster.verify();
    }
  }

  @Test
  void faultFallsBackToStockWithOneLogLine() throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster = placing().nodes(1, fast()).start()) {
      DatanodeDescriptor stockChoice = cluster.descriptor(cluster.node("fast1"));
      WeightedChooser broken =
          new WeightedChooser(
              () -> {
                throw new NoSuchMethodError("a Hadoop that differs");
              });

      DatanodeStorageInfo storage = stockChoice.getStorageInfos()[0];
      assertThat(broken.propose("", Set.of(), StorageType.DISK, () -> stockChoice))
          .isSameAs(stockChoice);
      assertThat(
              broken.tryRequested(
                  stockChoice,
                  false,
                  Set.of(),
                  1,
                  new EnumMap<>(Map.of(StorageType.DISK, 1)),
                  node -> storage))
          .isSameAs(storage);
      assertThat(broken.countChosen(List.of(storage), () -> stockChoice)).isSameAs(stockChoice);
      assertThat(broken.canBearItsLoad(stockChoice, 2)).isFalse();
      assertThat(broken.narrowSurplus(List.of(storage), Long.MAX_VALUE)).containsExactly(storage);

      assertThat(broken.faultCount()).isEqualTo(5);
      assertThat(log.linesWith("Placement fell back to stock")).hasSize(1);
    }
  }
}
