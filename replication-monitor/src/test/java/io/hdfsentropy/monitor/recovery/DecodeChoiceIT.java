package io.hdfsentropy.monitor.recovery;

import static io.hdfsentropy.monitor.Clusters.monitorAlone;
import static io.hdfsentropy.monitor.Clusters.withoutRecovery;
import static io.hdfsentropy.testbed.Hardware.fast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.monitor.lock.NamesystemLock;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyGroupRepair;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Which decodes the monitor orders, with which nodes, and how many at once. */
class DecodeChoiceIT {
  private static final int CELL = 4096;
  private static final String[] HOLDERS = {"fast1", "fast2", "fast3", "fast4", "fast5"};

  @Test
  void slowHolderIsNotReadWhileThereAreEnoughOthers() throws Exception {
    try (TestCluster cluster =
        described().nodes(5, fast()).nodes(1, Hardware.of("crawling", 0.2)).start()) {
      writeGroups(cluster, 5, "fast1", "fast2", "fast3", "fast4", "crawling1");

      cluster.kill(cluster.node("fast1"));
      cluster.replicas().awaitWhole(cluster.allFiles());

      assertThat(cluster.journal().events(DiskJournal.Action.BEGAN_READING))
          .extracting(DiskJournal.Event::host)
          .containsOnly("fast2", "fast3", "fast4");
      assertThat(cluster.nameNodes().metric("RecoveryDecodesOrdered")).isEqualTo(5);
      cluster.verify();
    }
  }

  /** An undescribed node runs eight at once, and the four holders serve three each time. */
  @Test
  void decodesCountAgainstTheirSourcesAndTheHottestGoFirst() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(9, fast()).start()) {
      List<BlockInfo> groups = new ArrayList<>();
      RecoveryLoop loop = loopOn(cluster, cluster.conf(), groups::indexOf);
      groups.addAll(cluster.replicas().blocksOf(writeGroups(cluster, 24, HOLDERS)));
      cluster.kill(cluster.node("fast1"));

      loop.runRound();

      assertThat(loop.decodesOrdered()).isEqualTo(4 * 8 / 3);
      cluster.replicas().awaitWholeOrDeleted(groups.subList(14, 24));
      assertThat(groups.subList(0, 14)).noneMatch(cluster.replicas()::isWhole);
    }
  }

  /** Other threads ask for a node's load between two rounds, however far apart those are. */
  @Test
  void decodesAreNotTakenForClients() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(6, fast()).start()) {
      Configuration conf = cluster.conf();
      conf.set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "1m");
      RecoveryLoop loop = loopOn(cluster, conf, group -> 0);
      writeGroups(cluster, 4, HOLDERS);
      DatanodeDescriptor decoder = cluster.descriptor(cluster.node("fast6"));
      cluster.node("fast6").hang();
      cluster.kill(cluster.node("fast1"));

      loop.runRound();
      await().atMost(TestCluster.PATIENCE).until(() -> decoder.getXceiverCount() >= 4);

      assertThat(loop.workloadOf(decoder, TaskLimits.UNDESCRIBED).concurrentAccessRate()).isZero();
      cluster.verify();
    }
  }

  @Test
  void twoLostBlocksAreOneDecodeThatKeepsTheRackRule() throws Exception {
    try (TestCluster cluster =
        monitorAlone().nodes(9, fast()).onRacks(0, 1, 1, 2, 2, 0, 0, 1, 2).start()) {
      writeGroups(cluster, 10, HOLDERS);

      cluster.kill(cluster.node("fast2"), cluster.node("fast3"));
      cluster.verify();

      assertThat(cluster.replicas().countByHost(cluster.allFiles()).count("fast8"))
          .as("the only node left in its rack")
          .isEqualTo(10);
      assertThat(cluster.nameNodes().metric("RecoveryDecodesOrdered"))
          .as("one for both blocks")
          .isEqualTo(10);
    }
  }

  /** Nine blocks lie on four racks as 3, 2, 2 and 2. The bare limit of three would allow others. */
  @Test
  void racksAreFilledAsEvenlyAsHadoopFillsThem() throws Exception {
    try (TestCluster cluster =
        monitorAlone().nodes(12, fast()).onRacks(0, 0, 0, 1, 1, 2, 2, 3, 3, 1, 2, 3).start()) {
      cluster.useErasureCoding("/data", 6, 3, CELL);
      List<TestFile> files = cluster.files(4).on(cluster.nodes().subList(0, 9)).write();
      cluster.replicas().awaitWhole(files);

      cluster.kill(cluster.node("fast9"));
      cluster.verify();

      assertThat(cluster.replicas().countByHost(files).count("fast12")).isEqualTo(4);
    }
  }

  @Test
  void rackThatIsTooSmallForItsShareLeavesNothingToHadoop() throws Exception {
    try (TestCluster cluster =
        monitorAlone().nodes(7, fast()).onRacks(0, 0, 0, 0, 1, 0, 0).start()) {
      writeGroups(cluster, 3);
      TestNode victim =
          cluster.node(cluster.replicas().countByHost(cluster.allFiles()).iterator().next());

      cluster.kill(victim);

      cluster.verify();
      assertThat(cluster.nameNodes().metric("RecoveryDecodesOrdered")).isPositive();
    }
  }

  @Test
  void groupWhoseDecoderDiesGetsAnother() throws Exception {
    try (TestCluster cluster = monitorAlone().nodes(7, fast()).start()) {
      writeGroups(cluster, 4, HOLDERS);
      cluster.node("fast6").hang();
      cluster.kill(cluster.node("fast1"));
      DatanodeDescriptor decoder = cluster.descriptor(cluster.node("fast6"));
      await()
          .atMost(TestCluster.PATIENCE)
          .until(
              () ->
                  decoder.getBlocksScheduled() > 0
                      && decoder.getNumberOfBlocksToBeErasureCoded() == 0);

      cluster.kill(cluster.node("fast6"));

      cluster.verify();
    }
  }

  @Test
  void leavingNodeSendsWhatItCanAndTheRestIsDecoded() throws Exception {
    try (TestCluster cluster =
        described().nodes(5, fast()).nodes(1, Hardware.of("crawling", 0.2)).start()) {
      writeGroups(cluster, 12, "fast1", "fast2", "fast3", "fast4", "crawling1");

      cluster.fs().setSafeMode(SafeModeAction.ENTER);
      cluster.dataNodes().decommission(cluster.node("crawling1"));
      cluster.fs().setSafeMode(SafeModeAction.LEAVE);
      cluster.replicas().awaitWhole(cluster.allFiles());

      assertThat(cluster.journal().events(DiskJournal.Action.BEGAN_READING))
          .extracting(DiskJournal.Event::host)
          .contains("crawling1");
      assertThat(cluster.nameNodes().metric("RecoveryDecodesOrdered")).isBetween(1L, 11L);
      cluster.verify();
    }
  }

  @Test
  void noGroupWaitsForADecoderThatFetchesNoOrders() throws Exception {
    try (TestCluster cluster = monitorAlone().nodes(7, fast()).start()) {
      writeGroups(cluster, 6, HOLDERS);
      cluster.dataNode(cluster.node("fast6")).incrementXmitsInProcess(100);
      cluster.awaitReports();

      cluster.kill(cluster.node("fast1"));
      cluster.verify();

      assertThat(cluster.nameNodes().metric("RecoveryDecodesOrdered"))
          .as("with those taken back")
          .isGreaterThan(6);
      assertThat(cluster.descriptor(cluster.node("fast6")).getBlocksScheduled()).isZero();
      cluster.nameNodes().awaitMetric("RecoveryStateIdle", 1);
    }
  }

  @Test
  @Tag("slow")
  void decodeThatFailsIsTriedOnAnotherNode() throws Exception {
    try (TestCluster cluster = monitorAlone().nodes(7, fast()).start()) {
      writeGroups(cluster, 4, HOLDERS);
      cluster.node("fast6").refuseWrites();

      cluster.kill(cluster.node("fast1"));
      cluster.verify();

      assertThat(cluster.nameNodes().metric("RecoveryDecodesOrdered")).isGreaterThan(4);
    }
  }

  @Test
  void orderWithAWrongIndexIsRefusedAndBooksNothing() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(7, fast()).start()) {
      EntropyRecoveryBridge bridge =
          new NamesystemLock(cluster.namesystem())
              .installBridge((count, isQueued) -> Optional.empty());
      BlockInfo group = cluster.replicas().blocksOf(writeGroups(cluster, 1, HOLDERS)).get(0);
      cluster.dataNodes().decommission(cluster.node("fast1"));
      Map<String, List<List<String>>> unsound =
          Map.of(
              "too few sources", List.of(List.of("fast2", "fast3"), List.of("fast6")),
              "a source twice", List.of(List.of("fast2", "fast2", "fast3"), List.of("fast6")),
              "no holder", List.of(List.of("fast2", "fast3", "fast7"), List.of("fast6")),
              "reads what it rebuilds",
                  List.of(List.of("fast1", "fast2", "fast3"), List.of("fast6")),
              "a target left over",
                  List.of(List.of("fast2", "fast3", "fast4"), List.of("fast6", "fast7")));

      cluster.namesystem().writeLock();
      try {
        unsound.forEach(
            (flaw, nodes) -> {
              EntropyGroupRepair repair =
                  (EntropyGroupRepair) bridge.repairOf(bridge.inspect(group)).orElseThrow();
              repair.planDecodeFrom(
                  nodes.get(0).stream().map(cluster::node).map(cluster::descriptor).toList());
              nodes
                  .get(1)
                  .forEach(
                      host ->
                          repair.addTarget(
                              cluster.descriptor(cluster.node(host)).getStorageInfos()[0]));
              assertThatThrownBy(() -> repair.order(2), flaw).hasMessageContaining("unsound order");
            });
      } finally {
        cluster.namesystem().writeUnlock();
      }

      assertThat(bridge.pendingBlockCount()).isZero();
      assertThat(bridge.orders().waitingAt(cluster.descriptor(cluster.node("fast6")))).isZero();
    }
  }

  private static RecoveryLoop loopOn(
      TestCluster cluster, Configuration conf, ToDoubleFunction<BlockInfo> heat)
      throws ReflectiveOperationException {
    return new RecoveryLoop(
        cluster.namesystem(),
        cluster.conf(),
        new RecoveryObserver(
            cluster.namesystem(), conf, () -> RateSnapshot.EMPTY, new Measurements(), () -> 0),
        heat,
        () -> false);
  }

  private static ClusterBuilder described() {
    return monitorAlone().set("dfs.entropy.disks.file", "hdfs-entropy-disks.csv");
  }

  private static List<TestFile> writeGroups(TestCluster cluster, int count, String... holders)
      throws IOException {
    cluster.useErasureCoding("/data", 3, 2, CELL);
    List<TestFile> files = cluster.files(count).blocksEach(3).on(cluster.nodes(holders)).write();
    cluster.replicas().awaitWhole(files);
    cluster.awaitIdle();
    cluster.journal().clear();
    return files;
  }
}
