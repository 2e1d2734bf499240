package io.hdfsentropy.reads;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.medium;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.IdleClients;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.DatanodeInfoWithStorage;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.NodeBase;
import org.apache.hadoop.util.Time;
import org.junit.jupiter.api.Test;

class ReadSteeringTopologyIT {
  private static final int SORTS = 700;

  @Test
  void outsideReadersAreSpreadByRate() throws Exception {
    try (TestCluster cluster =
        steering().nodes(1, slow()).nodes(1, medium()).nodes(1, fast()).start()) {
      LocatedBlock block = oneBlock(cluster);
      Multiset<String> first = HashMultiset.create();

      for (int i = 0; i < SORTS; i++) {
        sortForOutsider(cluster, block);
        first.add(block.getLocations()[0].getHostName());
      }

      assertThat(first.count("fast1")).isBetween(380, 450);
      assertThat(first.count("slow1")).isBetween(70, 110);
      cluster.verify();
    }
  }

  @Test
  void idleClusterReadsLocallyEvenFromASlowNode() throws Exception {
    try (TestCluster cluster = steering().nodes(1, slow()).nodes(2, fast()).racks(2).start()) {
      DatanodeInfo[] replicas = oneBlock(cluster).getLocations();

      topology(cluster)
          .sortByDistance(cluster.descriptor(cluster.node("slow1")), replicas, 3, null);

      assertThat(replicas)
          .extracting(DatanodeInfo::getHostName)
          .as("local, same rack, other rack")
          .containsExactly("slow1", "fast2", "fast1");
      cluster.verify();
    }
  }

  @Test
  void idleConnectionsCostANodeNeitherItsLocalNorItsRemoteReaders() throws Exception {
    try (TestCluster cluster = steering().nodes(2, slow()).nodes(1, fast()).start()) {
      oneBlock(cluster);
      DatanodeDescriptor fast = cluster.descriptor(cluster.node("fast1"));
      DatanodeDescriptor slow = cluster.descriptor(cluster.node("slow1"));
      try (IdleClients idle = IdleClients.connect(cluster, cluster.node("fast1"), 200)) {
        DatanodeInfo[] replicas = {slow, fast};

        topology(cluster)
            .sortByDistanceUsingNetworkLocation(
                new NodeBase("/elsewhere/outsider"), replicas, 2, null);
        assertThat(replicas).startsWith(fast);

        for (int i = 0; i < SORTS; i++) {
          topology(cluster).sortByDistance(fast, replicas, 2, null);
          assertThat(replicas).startsWith(fast);
        }
      }
      cluster.verify();
    }
  }

  @Test
  void staleSlowAndDecommissioningNodesStayLast() throws Exception {
    ClusterBuilder builder =
        steering()
            .nodes(3, fast())
            .nodes(1, slow())
            .set(DFSConfigKeys.DFS_NAMENODE_AVOID_SLOW_DATANODE_FOR_READ_KEY, true);
    try (TestCluster cluster = builder.start()) {
      LocatedBlock block = oneBlock(cluster);
      cluster
          .hdfs()
          .getNamesystem()
          .getBlockManager()
          .getDatanodeManager()
          .addSlowPeers(cluster.descriptor(cluster.node("fast1")).getDatanodeUuid());
      replicaOn(block, "fast2").setLastUpdateMonotonic(Time.monotonicNow() - 60_000);
      replicaOn(block, "fast3").startDecommission();

      for (int i = 0; i < 50; i++) {
        sortForOutsider(cluster, block);
        assertThat(block.getLocations())
            .extracting(DatanodeInfo::getHostName)
            .startsWith("slow1")
            .containsExactlyInAnyOrder("slow1", "fast1", "fast2", "fast3");
      }
      cluster.verify();
    }
  }

  @Test
  void replicaOnAFasterStorageTypeGoesFirstAndHadoopsTieBreakerStillCounts() throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster =
            steering()
                .nodes(3, fast().storages(StorageType.DISK, StorageType.SSD))
                .withoutDisksFile()
                .start()) {
      cluster.writeDisksFile("host,storage_type,rate_mb_per_s\n*,DISK,1\n*,SSD,1000\n");
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () ->
                  IntStream.range(0, 30)
                      .allMatch(
                          i ->
                              sortTyped(
                                      cluster,
                                      null,
                                      StorageType.DISK,
                                      StorageType.SSD,
                                      StorageType.DISK)
                                  .equals("fast2")));
      assertThat(log.linesWith("rows of")).hasSize(1);

      Consumer<List<DatanodeInfoWithStorage>> lastNameFirst =
          replicas -> replicas.sort(comparing(DatanodeInfo::getHostName).reversed());
      assertThat(
              sortTyped(cluster, lastNameFirst, StorageType.SSD, StorageType.DISK, StorageType.SSD))
          .isEqualTo("fast3");
    }
  }

  @Test
  void withoutADisksFileOrAfterAFaultTheOrderIsStocks() throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster =
            steering().nodes(1, slow()).nodes(2, fast()).withoutDisksFile().start()) {
      LocatedBlock block = oneBlock(cluster);
      DatanodeDescriptor reader = cluster.descriptor(cluster.node("slow1"));
      for (int i = 0; i < SORTS; i++) {
        topology(cluster).sortByDistance(reader, block.getLocations(), 3, null);
        assertThat(block.getLocations()[0]).isEqualTo(reader);
      }
      assertThat(log.linesWith("the NameNode treats all nodes alike")).isNotEmpty();

      cluster.describeDisks();
      DatanodeInfo broken =
          new DatanodeInfoWithStorage(
              cluster.descriptor(cluster.node("fast1")), "storage", StorageType.DISK) {
            @Override
            public int getXceiverCount() {
              throw new NoSuchMethodError("a Hadoop that differs");
            }
          };
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () -> {
                DatanodeInfo[] replicas = {broken, reader};
                topology(cluster).sortByDistance(reader, replicas, 2, null);
                assertThat(replicas).containsExactly(reader, broken);
                return !log.linesWith("The read order fell back to stock").isEmpty();
              });
    }
  }

  private static ClusterBuilder steering() {
    return cluster()
        .set(DFSConfigKeys.DFS_NET_TOPOLOGY_IMPL_KEY, ReadSteeringTopology.class.getName());
  }

  /** A block with a replica on every node, as the NameNode describes it on an idle cluster. */
  private static LocatedBlock oneBlock(TestCluster cluster) throws IOException {
    List<TestFile> files = cluster.files(1).replication(cluster.nodes().size()).write();
    cluster.replicas().awaitWhole(files);
    cluster.awaitReports();
    cluster.awaitIdle();
    BlockInfo block = cluster.replicas().blocksOf(files).get(0);
    return BlockManager.newLocatedBlock(
        new ExtendedBlock("pool", block),
        cluster.namesystem().getBlockManager().getStorages(block),
        0,
        false);
  }

  private static DatanodeInfo replicaOn(LocatedBlock block, String host) {
    return Arrays.stream(block.getLocations())
        .filter(replica -> replica.getHostName().equals(host))
        .findAny()
        .orElseThrow();
  }

  private static void sortForOutsider(TestCluster cluster, LocatedBlock block) {
    cluster
        .hdfs()
        .getNamesystem()
        .getBlockManager()
        .getDatanodeManager()
        .sortLocatedBlocks("outsider", List.of(block));
  }

  private static String sortTyped(
      TestCluster cluster,
      Consumer<List<DatanodeInfoWithStorage>> tieBreaker,
      StorageType... types) {
    DatanodeInfoWithStorage[] replicas = new DatanodeInfoWithStorage[types.length];
    Arrays.setAll(
        replicas,
        i ->
            new DatanodeInfoWithStorage(
                cluster.descriptor(cluster.nodes().get(i)), "storage", types[i]));
    topology(cluster)
        .sortByDistanceUsingNetworkLocation(
            new NodeBase("/elsewhere/outsider"), replicas, replicas.length, tieBreaker);
    return replicas[0].getHostName();
  }

  private static NetworkTopology topology(TestCluster cluster) {
    return cluster
        .hdfs()
        .getNamesystem()
        .getBlockManager()
        .getDatanodeManager()
        .getNetworkTopology();
  }
}
