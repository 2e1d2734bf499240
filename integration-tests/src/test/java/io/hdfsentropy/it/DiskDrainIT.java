package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.PATIENCE;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_BALANCER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Streams;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.MetricSources;
import io.hdfsentropy.testbed.NameNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.ToolRun;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.RoundRobinVolumeChoosingPolicy;
import org.apache.hadoop.hdfs.tools.DFSck;
import org.apache.hadoop.util.ToolRunner;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * From {@code disks drain} to a disk that is pulled, with the real DataNode part on nodes of two
 * disks.
 */
class DiskDrainIT {
  private static final String STRIPED = "/striped";

  @Test
  @Tag("every-release")
  @Tag("slow")
  void diskWithSoleOpenAndCorruptReplicasEndsEmptyThoughItsNodeRestartsHalfway() throws Exception {
    try (TestCluster cluster = nodes(5).start()) {
      TestNode node = cluster.node("node1");
      Path disk = cluster.dataNodes().directoriesOf(node).get(0);
      cluster.useErasureCoding(STRIPED, "XOR-2-1-1024k");
      List<TestFile> replicated =
          cluster.files(12).on(cluster.nodes("node1", "node2", "node3")).write();
      List<TestFile> sole =
          cluster.files(12).replication(1).bytesEach(100).on(List.of(node)).write();
      List<TestFile> striped = new ArrayList<>();
      while (filesOn(cluster, disk, striped).size() < 2) {
        striped.addAll(cluster.files(2).under(STRIPED).bytesEach(2 << 20).write());
      }
      corrupt(cluster, disk, filesOn(cluster, disk, replicated).get(0));
      corrupt(cluster, disk, filesOn(cluster, disk, striped).get(0));
      List<FSDataOutputStream> logs = openUntilOneIsOn(cluster, node, disk);

      assertThat(mark(cluster, node, "drain", disk).out())
          .contains("The NameNode knows of the mark");
      assertThat(cluster.run(ENTROPY_BALANCER, "-dryRun").out())
          .contains("A run would first empty \"" + disk);
      int soleBefore = filesOn(cluster, disk, sole).size();
      ToolRun halfway = cluster.run(ENTROPY_BALANCER, "-maxBytes", "100", "-pace", "1g");
      assertThat(halfway.exitCode()).isZero();
      assertThat(halfway.out())
          .contains("Do not pull", "of files that are open for writing")
          .doesNotContain("can be pulled");

      await().atMost(PATIENCE).until(() -> filesOn(cluster, disk, sole).size() == soleBefore - 1);
      for (FSDataOutputStream log : logs) {
        log.close();
      }

      cluster.dataNodes().stop(node);
      cluster.dataNodes().revive(node);
      assertThat(filesOn(cluster, disk, cluster.files(8).replication(1).on(List.of(node)).write()))
          .isEmpty();
      ToolRun run = cluster.run(ENTROPY_BALANCER);

      assertThat(run.out()).contains("\"" + disk + "\" on \"node1\" is empty, and can be pulled");
      assertThat(run.exitCode()).isZero();
      await().atMost(PATIENCE).until(() -> blockFiles(disk).isEmpty());
      pull(cluster, node, disk);
      cluster.verifyOnceSettled();
      assertThat(
              ToolRun.capture(
                      () ->
                          ToolRunner.run(new DFSck(cluster.conf(), System.out), new String[] {"/"}))
                  .out())
          .contains("is HEALTHY");
      assertThat(cluster.nameNodes().metric("PlacementFallBacks")).isZero();
    }
  }

  @Test
  @Tag("slow")
  void soleReplicaThatIsCorruptIsNotSpreadAndKeepsTheDiskFromBeingPulled() throws Exception {
    try (TestCluster cluster = nodes(2).start()) {
      TestNode node = cluster.node("node1");
      Path disk = cluster.dataNodes().directoriesOf(node).get(0);
      List<TestFile> files = cluster.files(8).replication(1).on(List.of(node)).write();
      TestFile bad = filesOn(cluster, disk, files).get(0);
      corrupt(cluster, disk, bad);
      mark(cluster, node, "drain", disk);

      ToolRun run = cluster.run(ENTROPY_BALANCER, "-idleiterations", "1");

      assertThat(run.exitCode()).isEqualTo(ExitStatus.NO_MOVE_PROGRESS.getExitCode());
      assertThat(run.out())
          .contains("1 replicas had a move fail", "yet: it holds 1 block of", "Not empty yet")
          .doesNotContain("can be pulled");
      assertThat(filesOn(cluster, disk, files)).containsExactly(bad);
      for (Path other : cluster.dataNodes().directoriesOf(cluster.node("node2"))) {
        assertThat(filesOn(cluster, other, List.of(bad))).isEmpty();
      }
      assertThat(cluster.namesystem().getBlockManager().getCorruptBlocks())
          .as("known to the NameNode")
          .isEqualTo(1);
    }
  }

  @Test
  @Tag("slow")
  void serviceEmptiesTheDiskInEveryNameserviceBeforeItSaysSo() throws Exception {
    try (TestCluster cluster = nodes(2).onOneAddress().with(NameNodes.TWO_NAMESERVICES).start()) {
      TestNode node = cluster.node("node1");
      Path disk = cluster.dataNodes().directoriesOf(node).get(0);
      TestCluster second = cluster.secondNameservice();
      List<TestFile> first = cluster.files(6).replication(1).on(List.of(node)).write();
      second.files(6).replication(1).on(List.of(node)).write();
      mark(cluster, node, "drain", disk);

      ToolRun onePool =
          cluster.run(ENTROPY_BALANCER, "-blockpools", cluster.namesystem().getBlockPoolId());
      assertThat(onePool.out()).contains("Do not pull").doesNotContain("can be pulled");
      assertThat(onePool.exitCode()).isEqualTo(ExitStatus.NO_MOVE_BLOCK.getExitCode());
      await().atMost(PATIENCE).until(() -> filesOn(cluster, disk, first).isEmpty());

      try (ToolProcess service =
          cluster.tools().spawn(ENTROPY_BALANCER, "-asService", "-threshold", "100")) {
        await().atMost(PATIENCE).until(() -> service.out().contains("can be pulled"));
      }
      await().atMost(PATIENCE).until(() -> blockFiles(disk).isEmpty());
      second.verifyOnceSettled();
    }
  }

  @Test
  void resumedDiskTakesBlocksAgainAndBadArgumentsMarkNothing() throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster = nodes(1).start()) {
      TestNode node = cluster.node("node1");
      Path disk = cluster.dataNodes().directoriesOf(node).get(0);
      ToolRun typo = cluster.tools().runOn(node, "disks", "drain", disk.toString(), "/no/such");
      assertThat(typo.exitCode()).isEqualTo(1);
      assertThat(typo.err())
          .contains("\"/no/such\": is not in dfs.datanode.data.dir on this host", disk.toString());
      assertThat(
              cluster
                  .tools()
                  .runOn(
                      node,
                      "-Ddfs.entropy.datanode.state.dir=" + disk.resolve("marks"),
                      "disks",
                      "drain",
                      disk.toString())
                  .err())
          .contains("must not depend on that disk");
      assertThat(Path.of(cluster.conf().get("dfs.entropy.datanode.state.dir"))).doesNotExist();

      mark(cluster, node, "drain", Path.of(disk + "/./"));
      assertThat(filesOn(cluster, disk, cluster.files(4).replication(1).write())).isEmpty();
      assertThat(cluster.nameNodes().metric("DrainedDisks")).isEqualTo(1);
      assertThat(MetricSources.read("HdfsEntropyDisks")).containsEntry("StateChanges", 1L);

      ToolRun resume = cluster.tools().runOn(node, "disks", "resume", "[DISK]file://" + disk);
      assertThat(resume.exitCode()).as(resume.err()).isZero();
      assertThat(resume.out()).contains("is resumed");
      log.awaitLineWith("is healthy: its mark is gone");
      log.awaitLineWith("is no longer reported as drained");
      assertThat(filesOn(cluster, disk, cluster.files(4).replication(1).write())).hasSize(2);
    }
  }

  @Test
  void nodeWhoseDisksAreAllDrainedIsEmptiedButMayStillBeWrittenTo() throws Exception {
    try (TestCluster cluster = nodes(2).start()) {
      TestNode node = cluster.node("node1");
      List<TestFile> files = cluster.files(6).replication(1).on(List.of(node)).write();
      for (Path disk : cluster.dataNodes().directoriesOf(node)) {
        mark(cluster, node, "drain", disk);
      }
      assertThat(cluster.run(ENTROPY_BALANCER, "-exclude", "node1").out())
          .contains("Warning: not emptied")
          .doesNotContain("Emptying");

      assertThat(cluster.run(ENTROPY_BALANCER, "-Ddfs.replication=1").out())
          .contains("is empty, but may still get a block")
          .doesNotContain("can be pulled");

      assertThat(cluster.replicas().countByHost(files).elementSet()).containsExactly("node2");
      cluster.files(2).replication(2).write();
      cluster.verify();
    }
  }

  @Test
  void diskIsNotToBePulledWhileItsNodeLacksTheVolumePolicy() throws Exception {
    try (TestCluster cluster =
        nodes(1)
            .set(
                DFSConfigKeys.DFS_DATANODE_FSDATASET_VOLUME_CHOOSING_POLICY_KEY,
                RoundRobinVolumeChoosingPolicy.class.getName())
            .start()) {
      TestNode node = cluster.node("node1");
      mark(cluster, node, "drain", cluster.dataNodes().directoriesOf(node).get(1));

      assertThat(cluster.run(ENTROPY_BALANCER).out())
          .contains("does not run EntropyVolumePolicy")
          .doesNotContain("can be pulled");
      assertThat(cluster.run(ToolRun.ENTROPY_CLI, "doctor").out())
          .contains("New blocks still go to sick and drained disks on \"node1\"");
    }
  }

  /** Without a limit on fullness, the free space of this machine's disk does not matter. */
  private static ClusterBuilder nodes(int count) {
    return cluster()
        .withDataNodePart()
        .nodes(count, Hardware.of("node", 64).disks(2))
        .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "500ms")
        .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "500ms")
        .placingRegardlessOfLoad();
  }

  private static ToolRun mark(TestCluster cluster, TestNode node, String verb, Path disk)
      throws Exception {
    ToolRun run = cluster.tools().runOn(node, "disks", verb, disk.toString());
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }

  private static List<FSDataOutputStream> openUntilOneIsOn(
      TestCluster cluster, TestNode node, Path disk) throws IOException {
    DistributedFileSystem local = cluster.clientOn(node);
    List<FSDataOutputStream> logs = new ArrayList<>();
    while (blockFiles(disk).stream().noneMatch(file -> file.getParent().endsWith("rbw"))) {
      FSDataOutputStream log = local.create(new TestFile("/log" + logs.size(), 0, 0).hadoopPath());
      logs.add(log);
      log.write(1);
      log.hsync();
    }
    return logs;
  }

  private static void pull(TestCluster cluster, TestNode node, Path disk) throws Exception {
    List<Path> others =
        cluster.dataNodes().directoriesOf(node).stream()
            .filter(other -> !other.equals(disk))
            .toList();
    cluster
        .dataNode(node)
        .reconfigureProperty(DFSConfigKeys.DFS_DATANODE_DATA_DIR_KEY, others.get(0).toString());
    MoreFiles.deleteDirectoryContents(disk, RecursiveDeleteOption.ALLOW_INSECURE);
  }

  private static void corrupt(TestCluster cluster, Path disk, TestFile file) throws IOException {
    Path replica = replicaOf(cluster, blockFiles(disk), file).orElseThrow();
    byte[] bytes = Files.readAllBytes(replica);
    bytes[bytes.length / 2] ^= 1;
    Files.write(replica, bytes);
  }

  private static List<TestFile> filesOn(TestCluster cluster, Path disk, List<TestFile> files) {
    List<Path> replicas = blockFiles(disk);
    return files.stream().filter(file -> replicaOf(cluster, replicas, file).isPresent()).toList();
  }

  private static Optional<Path> replicaOf(TestCluster cluster, List<Path> replicas, TestFile file) {
    BlockInfo block = cluster.replicas().blocksOf(List.of(file)).get(0);
    return replicas.stream()
        .filter(replica -> replica.toString().contains(cluster.namesystem().getBlockPoolId()))
        .filter(
            replica -> {
              long id = Block.filename2id(replica.getFileName().toString());
              return (block.isStriped() ? id & ~HdfsServerConstants.BLOCK_GROUP_INDEX_MASK : id)
                  == block.getBlockId();
            })
        .findAny();
  }

  /** This walk does not mind files that are deleted meanwhile. */
  private static List<Path> blockFiles(Path disk) {
    return Streams.stream(com.google.common.io.Files.fileTraverser().breadthFirst(disk.toFile()))
        .filter(Block::isBlockFilename)
        .map(File::toPath)
        .toList();
  }
}
