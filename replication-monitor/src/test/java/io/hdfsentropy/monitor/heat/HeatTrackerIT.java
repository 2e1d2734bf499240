package io.hdfsentropy.monitor.heat;

import static io.hdfsentropy.monitor.Clusters.heated;
import static io.hdfsentropy.monitor.Clusters.monitorAlone;
import static io.hdfsentropy.monitor.Clusters.opensOf;
import static io.hdfsentropy.monitor.Clusters.unmonitored;
import static io.hdfsentropy.testbed.Hardware.fast;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.hdfsentropy.testbed.Clients;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.io.OutputStream;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.namenode.AuditLogger;
import org.junit.jupiter.api.Test;

class HeatTrackerIT {
  @Test
  void heatBelongsToTheInode() throws Exception {
    try (TestCluster cluster = heated(unmonitored()).nodes(1, fast()).start()) {
      List<TestFile> files = cluster.files(3).replication(1).write();
      List<BlockInfo> blocks = cluster.replicas().blocksOf(files);
      DistributedFileSystem fs = cluster.fs();
      HeatTracker heat = new HeatTracker(cluster.namesystem(), cluster.conf(), opensOf(cluster));
      cluster.open(files.get(0), 3);
      heat.update();
      fs.allowSnapshot(new Path("/data"));
      fs.createSnapshot(new Path("/data"), "before");
      cluster.open(files.get(2), 1);
      cluster.delete(files.subList(1, 3));
      fs.open(new Path("/data/.snapshot/before/file1")).close();
      fs.rename(new Path(files.get(0).path()), new Path("/renamed"));
      heat.update();
      assertThat(blocks.stream().map(heat::heatOf)).containsExactly(0.375, 0.125, 0.0);
    }
  }

  @Test
  void pathThatIsOpenedAgainNeedsNoLock() throws Exception {
    try (TestCluster cluster = heated(unmonitored()).nodes(1, fast()).start()) {
      TestFile file = cluster.files(1).replication(1).write().get(0);
      HeatTracker heat = new HeatTracker(cluster.namesystem(), cluster.conf(), opensOf(cluster));
      cluster.open(file, 1);
      heat.update();
      cluster.open(file, 2);

      cluster.namesystem().writeLock();
      try {
        assertTimeoutPreemptively(TestCluster.PATIENCE, heat::update);
      } finally {
        cluster.namesystem().writeUnlock();
      }

      assertThat(heat.countedOpens()).isEqualTo(3);
    }
  }

  @Test
  void hotFilesThatAreOpenDeletedOrOnlyInASnapshotDoNoHarm() throws Exception {
    try (TestCluster cluster = heated(monitorAlone()).nodes(4, fast()).start()) {
      DistributedFileSystem fs = cluster.fs();
      List<TestNode> holders = cluster.nodes("fast1", "fast2", "fast3");
      List<TestFile> snapshotted = cluster.files(1).under("/kept").on(holders).write();
      List<TestFile> deleted = cluster.files(1).on(holders).write();
      List<TestFile> open = cluster.files(1).on(holders).write();
      cluster.replicas().awaitWhole(cluster.allFiles());
      List<BlockInfo> surviving =
          cluster.replicas().blocksOf(List.of(snapshotted.get(0), open.get(0)));
      Clients.forEach(cluster.allFiles(), 1, file -> cluster.open(file, 1));
      cluster.nameNodes().awaitMetric("HeatFiles", 3);
      fs.allowSnapshot(new Path("/kept"));
      fs.createSnapshot(new Path("/kept"), "before");
      cluster.delete(snapshotted);
      try (OutputStream appending = fs.append(new Path(open.get(0).path()))) {
        cluster.node("fast4").hang();
        cluster.kill(cluster.node("fast1"));
        cluster.nameNodes().awaitMetric("RecoveryCopyOrdered", 3);
        cluster.delete(deleted);
        cluster.verify();
        await()
            .atMost(TestCluster.PATIENCE)
            .until(() -> surviving.stream().allMatch(cluster.replicas()::isWhole));
      }
      assertThat(cluster.nameNodes().metric("RecoveryFallBacks")).isZero();
      assertThat(cluster.nameNodes().metric("BackgroundFallBacks")).isZero();
    }
  }

  @Test
  void floodOfOpensNeitherWaitsForTheLockNorPilesUp() throws Exception {
    try (TestCluster cluster = heated(monitorAlone()).nodes(1, fast()).start()) {
      AuditLogger logger = cluster.namesystem().getAuditLoggers().get(0);
      int opens = 2_000_000;
      cluster.namesystem().writeLock();
      try {
        CompletableFuture.runAsync(
                () ->
                    IntStream.range(0, opens)
                        .forEach(
                            i ->
                                logger.logAuditEvent(
                                    true,
                                    "user",
                                    InetAddress.getLoopbackAddress(),
                                    "open",
                                    "/flood/" + i,
                                    null,
                                    null)))
            .get(TestCluster.PATIENCE.toSeconds(), SECONDS);
      } finally {
        cluster.namesystem().writeUnlock();
      }
      long kept = opens - cluster.nameNodes().metric("HeatOpensDropped");
      assertThat(kept).isLessThan(250_000);
      cluster.nameNodes().awaitMetric("HeatOpensCounted", kept);
      cluster.open(cluster.files(1).replication(1).write().get(0), 1);
      cluster.nameNodes().awaitMetric("HeatFiles", 1);
    }
  }

  @Test
  void opensOfStripedFilesCountTheInternalBlocksThatTheyRead() throws Exception {
    try (TestCluster cluster = heated(unmonitored()).nodes(5, fast()).start()) {
      cluster.useErasureCoding("/striped", 3, 2, 4096);
      HeatTracker heat = new HeatTracker(cluster.namesystem(), cluster.conf(), opensOf(cluster));

      cluster.open(cluster.files(1).write().get(0), 1);
      cluster.open(cluster.files(1).under("/striped").write().get(0), 2);
      cluster.open(cluster.files(1).under("/striped").bytesEach(100).write().get(0), 1);
      heat.update();

      assertThat(heat.stripedReads()).isEqualTo(2 * 3 + 1);
    }
  }
}
