package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.MetricSources;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.proto.DataTransferProtos.Status;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfoStriped;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.datanode.DataNodeTestUtils;
import org.apache.hadoop.hdfs.server.datanode.ReplicaInfo;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A wrong index in an order corrupts data silently. So groups are rebuilt in every combination of
 * troubles, with Hadoop's validation on, and each internal block is then compared on its disk.
 */
@Tag("every-release")
@Tag("slow")
class StripedRecoveryIT {
  private static final int CELL = 4096;
  private static final int WIDTH = 9;

  /** A group with a last stripe of uneven cells, and one that has only two data blocks. */
  private static final List<Integer> LENGTHS = List.of(20 * CELL + 123, CELL + 77);

  private static final String DUPLICATE = "twin1";
  private static final ImmutableSet<String> TROUBLES =
      ImmutableSet.of("dead1", "dead2", "leaving1", "busy1", "stale1", DUPLICATE);

  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyInternalBlockIsRebuiltAsItWas(boolean leavingNodeIsBusy) throws Exception {
    try (TestCluster cluster = troubledCluster().start()) {
      cluster.useErasureCoding("/data", 6, 3, CELL);
      List<TestFile> toDuplicate = writeEveryCombination(cluster);
      Map<Long, HashCode> contents = new HashMap<>();
      cluster.nodes().forEach(node -> contents.putAll(internalBlocksOn(cluster, node)));
      Set<Long> toRebuild = new HashSet<>();
      cluster
          .nodes("dead1", "dead2", "leaving1")
          .forEach(node -> toRebuild.addAll(internalBlocksOn(cluster, node).keySet()));

      cluster.fs().setSafeMode(SafeModeAction.ENTER);
      DataNodeTestUtils.setHeartbeatsDisabledForTests(
          cluster.dataNode(cluster.node("stale1")), true);
      cluster.kill(cluster.node("dead1"), cluster.node("dead2"));
      cluster.dataNodes().decommission(cluster.node("leaving1"));
      for (TestFile file : toDuplicate) {
        toRebuild.remove(duplicateOneBlock(cluster, file));
      }
      makeBusy(cluster, cluster.node("busy1"));
      if (leavingNodeIsBusy) {
        makeBusy(cluster, cluster.node("leaving1"));
      }
      DFSTestUtil.resetLastUpdatesWithOffset(
          cluster.descriptor(cluster.node("stale1")), -Duration.ofMinutes(1).toMillis());
      cluster.journal().clear();
      cluster.fs().setSafeMode(SafeModeAction.LEAVE);
      cluster.replicas().awaitWhole(cluster.allFiles());

      assertThat(cluster.journal().events(DiskJournal.Action.FINISHED_WRITING))
          .extracting(DiskJournal.Event::blockId)
          .hasSameElementsAs(toRebuild);
      for (TestNode node : cluster.nodes()) {
        assertThat(contents).as(node.host()).containsAllEntriesOf(internalBlocksOn(cluster, node));
        assertThat(MetricSources.read(cluster.dataNode(node).getMetrics().name()))
            .containsEntry("EcInvalidReconstructionTasks", 0L)
            .containsEntry("EcFailedReconstructionTasks", 0L);
      }
      assertThat(cluster.nameNodes().metric("RecoveryFallBacks")).isZero();
      cluster.nameNodes().awaitMetric("RecoveryStateIdle", 1);
      cluster.verify();
    }
  }

  /** Hadoop's own recovery sleeps, so every order is the monitor's. */
  private static ClusterBuilder troubledCluster() {
    ClusterBuilder builder =
        cluster()
            .withProduct()
            .nodes(WIDTH, fast())
            .nodes(2, Hardware.of("dead", 8))
            .blockBytes(16 * CELL)
            .set(DFSConfigKeys.DFS_DN_EC_RECONSTRUCTION_VALIDATION_KEY, true)
            .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "1h")
            .placingRegardlessOfLoad();
    Stream.of("leaving", "busy", "stale", "twin")
        .forEach(name -> builder.nodes(1, Hardware.of(name, 8)));
    return builder;
  }

  /** Returns the files of which an internal block is to be duplicated. */
  private List<TestFile> writeEveryCombination(TestCluster cluster) throws IOException {
    List<TestFile> toDuplicate = new ArrayList<>();
    for (Set<String> troubles : Sets.powerSet(TROUBLES)) {
      List<TestNode> holders =
          Stream.concat(
                  troubles.stream().filter(host -> !host.equals(DUPLICATE)),
                  IntStream.rangeClosed(1, WIDTH).mapToObj(i -> "fast" + i))
              .limit(WIDTH)
              .map(cluster::node)
              .collect(Collectors.toCollection(ArrayList::new));
      for (int length : LENGTHS) {
        Collections.shuffle(holders, random);
        List<TestFile> file = cluster.files(1).bytesEach(length).on(holders).write();
        cluster.replicas().awaitWhole(file);
        assertThat(cluster.replicas().countByHost(file).elementSet())
            .isSubsetOf(Lists.transform(holders, TestNode::host));
        if (troubles.contains(DUPLICATE)) {
          toDuplicate.addAll(file);
        }
      }
    }
    return toDuplicate;
  }

  /** Returns the ID of the internal block. */
  private long duplicateOneBlock(TestCluster cluster, TestFile file) throws IOException {
    BlockInfoStriped group = (BlockInfoStriped) cluster.replicas().blocksOf(List.of(file)).get(0);
    DatanodeStorageInfo[] holders = cluster.namesystem().getBlockManager().getStorages(group);
    DatanodeStorageInfo holder = holders[random.nextInt(holders.length)];
    ExtendedBlock block =
        StripedBlockUtil.constructInternalBlock(
            new ExtendedBlock(cluster.namesystem().getBlockPoolId(), new Block(group)),
            CELL,
            6,
            group.getStorageBlockIndex(holder));
    DatanodeDescriptor twin = cluster.descriptor(cluster.node(DUPLICATE));
    DatanodeDescriptor source = holder.getDatanodeDescriptor();
    assertThat(
            DFSTestUtil.replaceBlock(block, source, source, twin, StorageType.DISK, Status.SUCCESS))
        .isTrue();
    await()
        .atMost(TestCluster.PATIENCE)
        .pollInterval(Duration.ofMillis(5))
        .until(() -> group.getStorageBlockIndex(twin.getStorageInfos()[0]) >= 0);
    return block.getBlockId();
  }

  /** The node is then past Hadoop's stream limits, and fetches no orders. */
  private static void makeBusy(TestCluster cluster, TestNode node) {
    cluster.dataNode(node).incrementXmitsInProcess(100);
    IntStream.range(0, 100)
        .forEach(i -> cluster.descriptor(node).incrementPendingReplicationWithoutTargets());
  }

  private static Map<Long, HashCode> internalBlocksOn(TestCluster cluster, TestNode node) {
    Map<Long, HashCode> hashes = new HashMap<>();
    for (ReplicaInfo replica :
        cluster
            .dataNode(node)
            .getFSDataset()
            .getFinalizedBlocks(cluster.namesystem().getBlockPoolId())) {
      try (InputStream in = replica.getDataInputStream(0)) {
        hashes.put(replica.getBlockId(), Hashing.sha256().hashBytes(in.readAllBytes()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return hashes;
  }
}
