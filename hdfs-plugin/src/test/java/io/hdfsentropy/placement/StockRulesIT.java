package io.hdfsentropy.placement;

import static io.hdfsentropy.placement.Policies.choose;
import static io.hdfsentropy.placement.Policies.chooseMany;
import static io.hdfsentropy.placement.Policies.placing;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.medium;
import static io.hdfsentropy.testbed.Hardware.slow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSOutputStream;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.junit.jupiter.api.Test;

/** Hadoop's rules and tools work as they do without the weighting. */
class StockRulesIT {
  @Test
  void writeSucceedsWhenEveryPreferredNodeIsRejected() throws Exception {
    ClusterBuilder builder =
        placing()
            .nodes(2, Hardware.of("huge", 1000))
            .nodes(3, slow())
            .set(DFSConfigKeys.DFS_DATANODE_PEER_STATS_ENABLED_KEY, true)
            .set(
                DFSConfigKeys.DFS_NAMENODE_BLOCKPLACEMENTPOLICY_EXCLUDE_SLOW_NODES_ENABLED_KEY,
                true);
    try (TestCluster cluster = builder.start()) {
      assertThat(choose(cluster, 2, null)).containsOnly("huge1", "huge2");
      cluster.dataNodes().decommission(cluster.node("huge1"));
      cluster
          .hdfs()
          .getNamesystem()
          .getBlockManager()
          .getDatanodeManager()
          .addSlowPeers(cluster.descriptor(cluster.node("huge2")).getDatanodeUuid());

      assertThat(cluster.replicas().countByHost(cluster.files(10).write()).elementSet())
          .containsExactly("slow1", "slow2", "slow3");
      cluster.verify();
    }
  }

  @Test
  void pipelineRecoveryGetsExactlyOneMoreNode() throws Exception {
    try (TestCluster cluster = placing().nodes(3, slow()).nodes(3, fast()).racks(2).start();
        FSDataOutputStream out = cluster.fs().create(new Path("/open"), (short) 3)) {
      out.write(1);
      out.hflush();
      DFSOutputStream stream = (DFSOutputStream) out.getWrappedStream();
      List<DatanodeInfo> before = List.of(stream.getPipeline());

      cluster.kill(cluster.node(before.get(1).getHostName()));
      out.write(2);
      out.hflush();

      assertThat(stream.getPipeline())
          .hasSize(3)
          .contains(before.get(0), before.get(2))
          .doesNotContain(before.get(1));
      out.close();
      assertThat(DFSTestUtil.readFileAsBytes(cluster.fs(), new Path("/open")))
          .containsExactly(1, 2);
    }
  }

  @Test
  void stripedGroupsUseEveryRackHoweverUnevenAndAreWeightedWithinThem() throws Exception {
    ClusterBuilder builder =
        placing()
            .nodes(2, fast())
            .nodes(5, slow())
            .onRacks(0, 0, 0, 0, 1, 1, 2)
            .blockBytes(MIB)
            .set(
                DFSConfigKeys.DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY,
                EntropyRackFaultTolerantPolicy.class.getName());
    try (TestCluster cluster = builder.start()) {
      cluster.useErasureCoding("/data", "RS-3-2-1024k");

      List<TestFile> files = cluster.files(20).blocksEach(3).write();
      // A file can be closed before all of its blocks' holders have reported them.
      cluster.replicas().awaitWhole(files);

      Multiset<String> parts = cluster.replicas().countByHost(files);
      assertThat(parts.count("slow5")).as("the rack of one").isEqualTo(20);
      assertThat(parts.count("fast1") + parts.count("fast2"))
          .as("of their rack's 40")
          .isGreaterThanOrEqualTo(28);
      cluster.verify();
    }
  }

  @Test
  void upgradeDomainsOutrankRates() throws Exception {
    try (TestCluster cluster =
        placing()
            .nodes(2, fast())
            .nodes(2, medium())
            .nodes(2, slow())
            .nodes(1, Hardware.of("worn", 0.5))
            .racks(2)
            .set(
                DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
                EntropyUpgradeDomainPolicy.class.getName())
            .start()) {
      cluster
          .nodes()
          .forEach(
              node ->
                  cluster
                      .descriptor(node)
                      .setUpgradeDomain(
                          node.host().startsWith("worn") ? "slow" : node.hardware().name()));

      List<TestFile> files = cluster.files(45).write();

      cluster.verify();
      for (BlockInfo block : cluster.replicas().blocksOf(files)) {
        assertThat(cluster.replicas().holdersOf(block))
            .extracting(DatanodeInfo::getUpgradeDomain)
            .containsExactlyInAnyOrder("fast", "medium", "slow");
      }
      assertThat(cluster.replicas().countByHost(files).count("worn1"))
          .as("of its domain's 45, where 5 is fair")
          .isLessThan(11);
    }
  }

  @Test
  void twoDataNodesOnOneAddressAreToldApartByPort() throws Exception {
    try (TestCluster cluster =
        placing().onOneAddress().nodes(2, fast()).withoutDisksFile().start()) {
      cluster.writeDisksFile(
          "host,rate_mb_per_s,weight\n127.0.0.1,1,1\n"
              + cluster.descriptor(cluster.node("fast1")).getXferAddr()
              + ",1,0\n");

      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> chooseMany(cluster, 50, 1, null).count("fast2") == 50);
      assertThat(
              cluster
                  .replicas()
                  .countByHost(cluster.files(5).replication(1).on(cluster.nodes("fast1")).write()))
          .as("not even as a favoured node")
          .containsOnly("fast2");
      cluster.verify();
    }
  }

  @Test
  void policyIsReconfiguredLiveAndLoadedByToolsWithoutLeakingThreads() throws Exception {
    String key = DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY;
    try (TestCluster cluster = placing().nodes(1, slow()).nodes(1, fast()).start()) {
      NameNode nameNode = cluster.hdfs().getNameNode();
      for (Class<?> policy :
          List.of(
              EntropyUpgradeDomainPolicy.class,
              EntropyRackFaultTolerantPolicy.class,
              EntropyPlacementPolicy.class)) {
        // What "dfsadmin -reconfig" does once it has read the settings files again.
        Configuration edited = cluster.conf();
        edited.set(key, policy.getName());
        nameNode.getNamesystem().getBlockManager().refreshBlockPlacementPolicy(edited);
        assertThat(nameNode.getNamesystem().getBlockManager().getBlockPlacementPolicy())
            .isExactlyInstanceOf(policy);
        assertThat(chooseMany(cluster, 100, 1, null).count("fast1")).isBetween(76, 84);
        await("a check of the disks file")
            .atMost(TestCluster.PATIENCE)
            .until(() -> !choose(cluster, 1, null).isEmpty() && hasOwnThread());
      }
      cluster.files(4).replication(1).write();

      assertThat(cluster.run(ToolRun.STOCK_BALANCER).exitCode()).isZero();
      assertThat(
              cluster
                  .run("org.apache.hadoop.hdfs.server.mover.Mover$Cli", "-p", "/data")
                  .exitCode())
          .isZero();

      await().atMost(TestCluster.PATIENCE).until(() -> !hasOwnThread());
      cluster.verify();
    }
  }

  private static boolean hasOwnThread() {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().startsWith("hdfs-entropy"));
  }
}
