package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Lists;
import io.hdfsentropy.testbed.DiskReporter;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.junit.jupiter.api.Test;

class SurplusReplicaIT {
  @Test
  void replicaOnAFailingDiskGoesBeforeThatOfAMoreLoadedNode() throws Exception {
    try (TestCluster cluster =
        cluster()
            .withProduct()
            .blockBytes(32 * 1024)
            .nodes(1, Hardware.slow().capacity(Hardware.MIB * 1024).disks(2))
            .nodes(1, Hardware.of("fast", 80).disks(2))
            .start()) {
      List<TestFile> files = cluster.files(20).replication(2).write();
      cluster.replicas().awaitWhole(files);
      TestNode fast = cluster.node("fast1");
      DatanodeDescriptor node = cluster.descriptor(fast);
      DatanodeStorageInfo[] disks = node.getStorageInfos();
      List<TestFile> endangered =
          files.stream()
              .filter(
                  file ->
                      Arrays.asList(
                              cluster
                                  .namesystem()
                                  .getBlockManager()
                                  .getStorages(cluster.replicas().blocksOf(List.of(file)).get(0)))
                          .contains(disks[0]))
              .toList();
      List<DiskReporter.Reading> readings =
          List.of(
              new DiskReporter.Reading(disks[0].getStorageID(), 4e7, 0, 1).found("failing"),
              new DiskReporter.Reading(disks[1].getStorageID(), 4e7, 0, 1));
      try (DiskReporter reporter = new DiskReporter(cluster, fast.address())) {
        reporter.repeat(() -> reporter.report(node.getDatanodeUuid(), readings));

        // By load and by space, slow1 would lose its replicas until placement hears of the disk.
        await()
            .atMost(TestCluster.PATIENCE)
            .until(
                () ->
                    endangered.stream()
                        .allMatch(file -> hostToLose(cluster, file).equals("fast1")));

        files.forEach(file -> cluster.setReplication(file, 1));
      }

      assertThat(cluster.replicas().countByHost(endangered)).hasSize(10).containsOnly("slow1");

      cluster.verifyOnceSettled();
    }
  }

  /** Asks the policy, and deletes nothing. */
  private static String hostToLose(TestCluster cluster, TestFile file) {
    BlockManager blocks = cluster.namesystem().getBlockManager();
    List<DatanodeStorageInfo> replicas =
        Arrays.asList(blocks.getStorages(cluster.replicas().blocksOf(List.of(file)).get(0)));
    return blocks
        .getBlockPlacementPolicy()
        .chooseReplicasToDelete(
            replicas, replicas, 1, Lists.newArrayList(StorageType.DISK), null, null)
        .get(0)
        .getDatanodeDescriptor()
        .getHostName();
  }
}
