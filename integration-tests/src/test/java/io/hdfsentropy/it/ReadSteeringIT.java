package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.testbed.Clients;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.util.List;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.net.DFSNetworkTopology;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;
import org.junit.jupiter.api.Test;

class ReadSteeringIT {
  private static final int FILES = 180;

  @Test
  void scanOfStockPlacedDataIsServedMostlyByTheFastNodes() throws Exception {
    // Their part of the total rate is 57%, and of the replicas 33%.
    assertThat(partServedByFastNodes(cluster().withProduct())).isGreaterThan(0.47);
  }

  @Test
  void notSoWithSteeringSwitchedOff() throws Exception {
    assertThat(
            partServedByFastNodes(
                cluster()
                    .withProduct()
                    .set(
                        DFSConfigKeys.DFS_NET_TOPOLOGY_IMPL_KEY,
                        DFSNetworkTopology.class.getName())))
        .isLessThan(0.47);
  }

  private static double partServedByFastNodes(ClusterBuilder builder) throws Exception {
    try (TestCluster cluster =
        builder
            .referenceNodes()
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
