package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.Clients;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.util.List;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.net.DFSNetworkTopology;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("every-release")
class ReadSteeringIT {
  private static final int FILES = 180;

  /** With disks as much slower, a read takes as long as on the reference cluster. */
  private static final long BLOCK_BYTES = Hardware.MIB / 4;

  /** In MiB a second. */
  private static final double SLOW_RATE = 0.5;

  @Test
  void scanOfStockPlacedDataIsServedMostlyByTheFastNodes() throws Exception {
    // Their part of the total rate is 57%, and of the replicas 33%.
    assertThat(partServedByFastNodes(cluster().withProduct(), SLOW_RATE)).isGreaterThan(0.47);
  }

  @Test
  void notSoWithSteeringSwitchedOff() throws Exception {
    ClusterBuilder stockOrder =
        cluster()
            .withProduct()
            .set(DFSConfigKeys.DFS_NET_TOPOLOGY_IMPL_KEY, DFSNetworkTopology.class.getName());

    // Hadoop's order does not depend on the disks' speed, so there is no need to wait for them.
    assertThat(partServedByFastNodes(stockOrder, 16 * SLOW_RATE)).isLessThan(0.47);
  }

  @Test
  @Tag("slow")
  void nodeThatIsSlowerThanTheFileSaysIsAvoided() throws Exception {
    ClusterBuilder builder =
        cluster()
            .withProduct()
            .blockBytes(BLOCK_BYTES)
            .nodes(5, Hardware.of("fast", 4 * SLOW_RATE))
            .nodes(1, Hardware.of("ailing", SLOW_RATE))
            .withoutDisksFile()
            .placingRegardlessOfLoad();
    try (LogCapture log = new LogCapture();
        TestCluster cluster = builder.start()) {
      List<TestFile> files = cluster.files(2 * FILES).write();
      cluster.writeDisksFile("host,rate_mb_per_s\n*,2.1\n");
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () -> {
                cluster.open(files.get(0), 1);
                return !log.linesWith("rows of").isEmpty();
              });

      Clients.forEach(files, 36, cluster::read);

      // The file would give it 60 of the reads; its real rate is good for 17.
      assertThat(cluster.journal().events(DiskJournal.Action.BEGAN_READING))
          .filteredOn(read -> read.host().equals("ailing1"))
          .hasSizeLessThan(42);
      cluster.verify();
    }
  }

  private static double partServedByFastNodes(ClusterBuilder builder, double slowRate)
      throws Exception {
    try (TestCluster cluster =
        builder
            .blockBytes(BLOCK_BYTES)
            .nodes(3, Hardware.of("slow", slowRate))
            .nodes(3, Hardware.of("medium", 2 * slowRate))
            .nodes(3, Hardware.of("fast", 4 * slowRate))
            .racks(3)
            .placingRegardlessOfLoad()
            .set(
                DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
                BlockPlacementPolicyDefault.class.getName())
            .start()) {
      List<TestFile> files = cluster.files(FILES).write();
      cluster.awaitIdle();

      Clients.forEach(files, 36, cluster::read);

      long served =
          cluster.journal().events(DiskJournal.Action.BEGAN_READING).stream()
              .filter(read -> read.host().startsWith("fast"))
              .count();
      cluster.verify();
      return (double) served / FILES;
    }
  }
}
