package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.io.Closer;
import io.hdfsentropy.testbed.DiskReporter;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Three nodes of two disks, whose reports the test sends itself. */
@Tag("every-release")
class DiskSteeringIT {
  private static final double RATE = 1e6;

  @Test
  void readersLeaveASlowDiskForLargeBlocksButNotItsNodesOtherDisk() throws Exception {
    // A report is fresh for three heartbeats, which no pause of this test outlasts.
    try (TestCluster cluster =
            cluster()
                .withProduct()
                .withoutDisksFile()
                .placingRegardlessOfLoad()
                .nodes(3, Hardware.of("node", 64).disks(2))
                .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "5s")
                .start();
        Closer reporters = Closer.create()) {
      TestNode home = cluster.node("node1");
      DatanodeStorageInfo slowDisk = cluster.descriptor(home).getStorageInfos()[0];
      List<TestFile> large = cluster.files(6).write();
      List<TestFile> small = cluster.files(6).bytesEach(1_000).write();
      for (TestNode node : cluster.nodes()) {
        report(cluster, node, reporters, slowDisk);
      }
      DistributedFileSystem local = cluster.clientOn(home);
      Predicate<TestFile> isOnSlowDisk =
          file ->
              Arrays.asList(
                      cluster
                          .namesystem()
                          .getBlockManager()
                          .getStorages(cluster.replicas().blocksOf(List.of(file)).get(0)))
                  .contains(slowDisk);
      TestFile affected = large.stream().filter(isOnSlowDisk).findFirst().orElseThrow();
      await().atMost(TestCluster.PATIENCE).until(() -> !firstHost(local, affected).equals("node1"));

      for (TestFile file : small) {
        assertThat(firstHost(local, file)).isEqualTo("node1");
      }
      for (TestFile file : large) {
        assertThat(firstHost(local, file).equals("node1")).isEqualTo(!isOnSlowDisk.test(file));
      }
      assertThat(small).anyMatch(isOnSlowDisk);
      assertThat(cluster.nameNodes().metric("ReadSteeringFallBacks")).isZero();

      // One stream on each of two disks, of the 19 tasks that 2 MB/s allow; heartbeats show none.
      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(
                          Jsoup.parse(Http.get(cluster, "/entropy").body())
                              .select("tbody tr")
                              .eachText())
                      .anyMatch(
                          row ->
                              row.startsWith("node1")
                                  && row.contains(" 0.11 2 measured")
                                  && row.contains("/data/sd0 is below its rate at present")));
    }
  }

  private static void report(
      TestCluster cluster, TestNode node, Closer reporters, DatanodeStorageInfo slowDisk)
      throws IOException {
    DiskReporter reporter = reporters.register(new DiskReporter(cluster, node.address()));
    DatanodeDescriptor descriptor = cluster.descriptor(node);
    List<DiskReporter.Reading> disks =
        Arrays.stream(descriptor.getStorageInfos())
            .map(
                disk ->
                    new DiskReporter.Reading(
                        disk.getStorageID(), RATE, 1, disk.equals(slowDisk) ? 50 : 1))
            .toList();
    reporter.repeat(() -> reporter.report(descriptor.getDatanodeUuid(), disks));
  }

  private static String firstHost(DistributedFileSystem client, TestFile file) throws IOException {
    return client
        .getClient()
        .getLocatedBlocks(file.path(), 0)
        .get(0)
        .getLocations()[0]
        .getHostName();
  }
}
