package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Maps;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.DiskJournal.Action;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Judges recovery by what the disks did, and works out the ring for itself. */
@Tag("every-release")
class RecoveryIT {
  private static final String VICTIM = "medium1";

  private static final int OPENS_OF_A_HOT_FILE = 5;

  /** The racks in turn, each with its nodes by name, and without the victim. */
  private static final List<String> RING =
      List.of("fast1", "fast2", "fast3", "medium2", "medium3", "slow1", "slow2", "slow3");

  private record Copy(
      long blockId, boolean hot, Set<String> holders, String source, String target) {}

  /** The copies made after the victim died, in the order in which they finished. */
  private record Recovery(List<Copy> copies, Map<String, String> racks) {}

  @Test
  void hotBlocksGoFirstAlongTheRing() throws Exception {
    Recovery recovery = recover(monitoredCluster());

    checkHotBlocksFirst(recovery);
    checkTargets(recovery);
  }

  @Test
  @Tag("slow")
  void shippedRingModeKeepsTheOrderAndStaysInRacks() throws Exception {
    Recovery recovery = recover(monitoredCluster().set("dfs.entropy.recovery.ring", ""));

    checkHotBlocksFirst(recovery);
    checkRacks(recovery);
  }

  @Test
  void checksFailWithTheMonitorSwitchedOff() throws Exception {
    Recovery recovery = recover(monitoredCluster().set(DFSConfigKeys.DFS_NAMENODE_PLUGINS_KEY, ""));

    assertThatThrownBy(() -> checkHotBlocksFirst(recovery)).isInstanceOf(AssertionError.class);

    assertThatThrownBy(() -> checkTargets(recovery)).isInstanceOf(AssertionError.class);
  }

  private static ClusterBuilder monitoredCluster() {
    return cluster()
        .withProduct()
        .referenceNodes()
        .blockBytes(64 * 1024)
        .withoutDisksFile()
        .placingRegardlessOfLoad()
        // With two tasks a node, recovery takes many heartbeats.
        .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "300ms")
        .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "300ms")
        .set("dfs.entropy.recovery.ring", "strict");
  }

  private static void checkHotBlocksFirst(Recovery recovery) {
    List<Copy> finished = recovery.copies();
    assertThat(finished).filteredOn(Copy::hot).isNotEmpty();
    assertThat(finished.subList(finished.size() / 2, finished.size()))
        .as("the later half")
        .noneMatch(Copy::hot);
  }

  private static void checkRacks(Recovery recovery) {
    Map<String, String> racks = recovery.racks();
    for (Copy copy : recovery.copies()) {
      assertThat(racks.get(copy.source()).equals(racks.get(copy.target())))
          .as("whether %s stays in its rack", copy)
          .isEqualTo(copy.holders().stream().map(racks::get).distinct().count() > 1);
    }
  }

  private static void checkTargets(Recovery recovery) {
    for (Copy copy : recovery.copies()) {
      String firstFit =
          after(copy.source()).stream()
              .filter(node -> !copy.holders().contains(node))
              .filter(
                  node ->
                      copy.holders().stream()
                          .anyMatch(
                              holder ->
                                  !recovery.racks().get(holder).equals(recovery.racks().get(node))))
              .findFirst()
              .orElseThrow();
      assertThat(copy.target()).as("target of %s", copy).isEqualTo(firstFit);
    }
  }

  private static List<String> after(String host) {
    return IntStream.range(1, RING.size())
        .mapToObj(step -> RING.get((RING.indexOf(host) + step) % RING.size()))
        .toList();
  }

  private static Recovery recover(ClusterBuilder builder) throws Exception {
    try (LogCapture log = new LogCapture();
        TestCluster cluster = builder.start()) {
      List<TestFile> files = cluster.files(300).write();
      cluster.replicas().awaitWhole(files);
      cluster.writeDisksFile("host,rate_mb_per_s,max_tasks\n*,4,2\n");

      Map<Long, Set<String>> survivors = new HashMap<>();
      Set<Long> hot = new HashSet<>();
      for (TestFile file : files) {
        BlockInfo block = cluster.replicas().blocksOf(List.of(file)).get(0);
        Set<String> holders =
            cluster.replicas().holdersOf(block).stream()
                .map(DatanodeDescriptor::getHostName)
                .collect(Collectors.toSet());
        if (holders.remove(VICTIM)) {
          survivors.put(block.getBlockId(), holders);
          if (survivors.size() % 8 == 0) {
            hot.add(block.getBlockId());
            cluster.open(file, OPENS_OF_A_HOT_FILE);
          }
        }
      }

      if (!cluster.conf().getTrimmed(DFSConfigKeys.DFS_NAMENODE_PLUGINS_KEY, "").isEmpty()) {
        log.awaitLineWith("rows of");
        cluster
            .nameNodes()
            .awaitMetric("HeatOpensCounted", (long) OPENS_OF_A_HOT_FILE * hot.size());
      }

      cluster.journal().clear();
      cluster.kill(cluster.node(VICTIM));
      cluster.replicas().awaitWhole(files);
      Recovery recovery = readJournal(cluster, survivors, hot);
      cluster.verify();
      return recovery;
    }
  }

  private static Recovery readJournal(
      TestCluster cluster, Map<Long, Set<String>> survivors, Set<Long> hot) {
    List<DiskJournal.Event> reads = cluster.journal().events(Action.BEGAN_READING);
    List<DiskJournal.Event> writes = cluster.journal().events(Action.FINISHED_WRITING);
    assertThat(writes.stream().map(DiskJournal.Event::blockId))
        .as("one copy per lost block")
        .containsExactlyInAnyOrderElementsOf(survivors.keySet());
    Map<Long, DiskJournal.Event> readOf = Maps.uniqueIndex(reads, DiskJournal.Event::blockId);
    List<Copy> copies =
        writes.stream()
            .map(
                write ->
                    new Copy(
                        write.blockId(),
                        hot.contains(write.blockId()),
                        survivors.get(write.blockId()),
                        readOf.get(write.blockId()).host(),
                        write.host()))
            .toList();
    return new Recovery(
        copies, cluster.nodes().stream().collect(Collectors.toMap(TestNode::host, TestNode::rack)));
  }
}
