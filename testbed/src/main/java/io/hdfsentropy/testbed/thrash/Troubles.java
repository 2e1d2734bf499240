package io.hdfsentropy.testbed.thrash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Bytes;
import io.hdfsentropy.testbed.DiskAilment;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;

/**
 * Causes faults and mends them. They overlap, but only as far as HDFS promises to keep every file
 * readable and writable: the replicas of at most two nodes are out of reach, and each rack keeps
 * two sound nodes.
 */
final class Troubles {
  /** How many files the clients get through before the NameNodes notice a dead node. */
  private static final int FILES_UNTIL_NOTICED = 3;

  /** A striped group of five needs two nodes in two of the three racks. */
  private static final int SOUND_NODES_PER_RACK = 2;

  private static final int MAX_BYTES_OF_NOISE = 100;

  private static final List<String> BROKEN_DISKS_FILES =
      List.of(
          "host,rate_mb_per_s\nfast1,quick\n",
          "host,rate_mb_per_s\n\"slow1,2\n",
          "host,power_on_hours\nslow1,2\n",
          "\0\1\2 not a table");

  /** One for each kind of state file. They show that the damaged files were read. */
  private static final List<String> WARNINGS_OF_DAMAGE =
      List.of(
          "Measuring anew",
          "which cannot be used",
          "A mark of disks drain may be missed",
          "Ignoring the saved heat");

  /** What ends a fault. */
  private interface Repair {
    void run() throws Exception;
  }

  /** A fault that lasts, on the nodes that it has struck, if any. */
  private record Ongoing(Fault fault, List<TestNode> nodes, Repair repair) {}

  private final TestCluster cluster;
  private final Workload workload;
  private final Balancers balancers;
  private final SplittableRandom random;
  private final List<TestNode> nodes;
  private final Deque<Ongoing> ongoing = new ArrayDeque<>();

  Troubles(TestCluster cluster, Workload workload, Balancers balancers, SplittableRandom random) {
    this.cluster = cluster;
    this.workload = workload;
    this.balancers = balancers;
    this.random = random;
    this.nodes = cluster.nodes();
  }

  /** Mends first what cannot be borne together with this fault. */
  void cause(Fault fault) throws Exception {
    if (fault.costsReplicas()) {
      mend(trouble -> trouble.fault().costsReplicas());
      workload.awaitWritesUnderWay();
      workload.appendToLogs();
    }
    switch (fault) {
      case NODE_KILLED, NODE_WIPED -> killNode(fault);
      case TWO_NODES_KILLED -> killTwoNodes();
      case NODE_DECOMMISSIONED -> decommission();
      case DISK_FILLED -> fillDisk();
      case DISK_SLOW -> afflictADisk(fault, DiskAilment.SLOW);
      case DISK_ERRORS -> afflictADisk(fault, DiskAilment.ERRORS);
      case DISK_HUNG -> afflictADisk(fault, DiskAilment.HUNG);
      case TRANSFERS_HUNG -> hangTransfers();
      case FAILOVER -> failOver();
      case BALANCER_KILLED -> killBalancer();
      case DISKS_FILE_BROKEN -> breakDisksFile();
      case STATE_FILES_DAMAGED -> damageStateFiles();
    }
  }

  /** Returns while the balancer is moving blocks. */
  void awaitMoves() throws Exception {
    // No balancer starts on a broken file, and its last move may wait for a hung disk.
    mend(
        trouble ->
            trouble.fault() == Fault.DISKS_FILE_BROKEN || trouble.fault() == Fault.DISK_HUNG);
    balancers.awaitMoves();
  }

  void mendOldest() throws Exception {
    if (!ongoing.isEmpty()) {
      ongoing.removeFirst().repair().run();
    }
  }

  void mendAll() throws Exception {
    mend(trouble -> true);
  }

  private void killNode(Fault fault) throws Exception {
    TestNode node = pickVictim();
    kill(node);
    ongoing.add(
        new Ongoing(
            fault,
            List.of(node),
            () -> {
              if (fault == Fault.NODE_WIPED) {
                awaitRecovery();
                cluster.dataNodes().wipe(node);
              }
              cluster.dataNodes().revive(node);
            }));
  }

  private void killTwoNodes() throws Exception {
    awaitRecovery();
    List<TestNode> victims = pickTwoVictims();
    kill(victims.toArray(TestNode[]::new));
    ongoing.add(
        new Ongoing(
            Fault.TWO_NODES_KILLED,
            victims,
            () -> {
              awaitRecovery();
              for (TestNode node : victims) {
                cluster.dataNodes().revive(node);
              }
            }));
  }

  private void afflictADisk(Fault fault, DiskAilment ailment) throws Exception {
    TestNode node = pickVictim();
    List<String> disks = disksOf(node);
    node.afflict(disks.get(random.nextInt(disks.size())), ailment);
    ongoing.add(
        new Ongoing(
            fault,
            List.of(node),
            () -> {
              node.heal();
              if (ailment == DiskAilment.ERRORS) {
                letADecommissionEnd();
              }
              awaitRecovery();
            }));
  }

  /**
   * When the new copy of a leaving node's striped block is reported as corrupt, Hadoop drops it and
   * does not queue the group. Only the last scan of the decommission finds the group again, and the
   * idle streams can hold that scan up.
   */
  private void letADecommissionEnd() throws IOException {
    if (ongoing.stream().anyMatch(trouble -> trouble.fault() == Fault.NODE_DECOMMISSIONED)) {
      workload.rollLogs();
    }
  }

  private void hangTransfers() throws Exception {
    awaitRecovery();
    List<TestNode> victims = pickTwoVictims();
    TestNode hung = victims.get(0);
    List<BlockInfo> blocks = workload.blocks();
    disksOf(hung).forEach(disk -> hung.afflict(disk, DiskAilment.HUNG));
    cluster.kill(victims.get(1));
    cluster.replicas().awaitWholeOrDeleted(blocks);
    hung.heal();
    cluster.dataNodes().revive(victims.get(1));
    awaitRecovery();
  }

  /** A NameNode that restarts has forgotten the decommission, as no hosts file names the node. */
  private void failOver() throws Exception {
    mend(trouble -> trouble.fault() == Fault.NODE_DECOMMISSIONED);
    cluster.nameNodes().loseActive();
    workload.awaitProgress(FILES_UNTIL_NOTICED);
    startStandby();
  }

  private void startStandby() throws IOException {
    workload.pause();
    try {
      cluster.nameNodes().startStandby();
    } finally {
      workload.resume();
    }
    balancers.shortenLeases();
  }

  private void damageStateFiles() throws Exception {
    mend(trouble -> trouble.fault() == Fault.NODE_DECOMMISSIONED);
    TestNode node = pickVictim(this::runsTheDiskMonitor);
    List<Path> directories = cluster.dataNodes().directoriesOf(node);
    cluster.dataNodes().stop(node);
    for (Path directory : directories) {
      damage(directory.resolve("hdfs-entropy-disk.json"));
      damage(directory.resolve("hdfs-entropy-health.json"));
    }
    damage(
        Files.createDirectories(Path.of(cluster.conf().get("dfs.entropy.datanode.state.dir")))
            .resolve("disk-damaged.json"));
    try (LogCapture log = new LogCapture()) {
      cluster.dataNodes().revive(node);
      for (Path directory : cluster.nameNodes().stopStandby()) {
        damage(directory.resolve("current/hdfs-entropy-heat"));
      }
      startStandby();
      WARNINGS_OF_DAMAGE.forEach(log::awaitLineWith);
    }
  }

  private boolean runsTheDiskMonitor(TestNode node) {
    return cluster
        .dataNode(node)
        .getConf()
        .get(DFSConfigKeys.DFS_DATANODE_PLUGINS_KEY, "")
        .contains("DiskMonitor");
  }

  /** Keeps the first half of what the file has, and adds noise. */
  private void damage(Path file) throws IOException {
    byte[] before = Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
    byte[] noise = new byte[random.nextInt(MAX_BYTES_OF_NOISE)];
    random.nextBytes(noise);
    Files.write(file, Bytes.concat(Arrays.copyOf(before, before.length / 2), noise));
  }

  private void kill(TestNode... victims) throws IOException {
    Arrays.stream(victims).forEach(cluster.dataNodes()::stop);
    workload.awaitProgress(FILES_UNTIL_NOTICED);
    cluster.dataNodes().declareDead(victims);
  }

  /** The faults always leave sources and targets, so Hadoop alone would get there. */
  private void awaitRecovery() {
    cluster.replicas().awaitWholeOrDeleted(workload.blocks());
  }

  private List<String> disksOf(TestNode node) {
    return Arrays.stream(cluster.descriptor(node).getStorageInfos())
        .map(DatanodeStorageInfo::getStorageID)
        .toList();
  }

  private void decommission() throws Exception {
    mend(trouble -> trouble.fault() == Fault.NODE_DECOMMISSIONED);
    TestNode node = pickVictim();
    cluster.dataNodes().decommission(node);
    ongoing.add(
        new Ongoing(
            Fault.NODE_DECOMMISSIONED,
            List.of(node),
            () -> {
              workload.rollLogs();
              await("the decommission of " + node)
                  .atMost(TestCluster.PATIENCE)
                  .untilAsserted(
                      () ->
                          assertThat(cluster.descriptor(node).isDecommissioned())
                              .as(() -> "held up by " + cluster.replicas().describeNeedy(node))
                              .isTrue());
              cluster.dataNodes().recommission(node);
            }));
  }

  private void fillDisk() throws Exception {
    TestNode node = pickVictim();
    node.setFull(true);
    ongoing.add(new Ongoing(Fault.DISK_FILLED, List.of(node), () -> node.setFull(false)));
  }

  private void killBalancer() throws Exception {
    awaitMoves();
    balancers.kill();
  }

  private void breakDisksFile() throws Exception {
    mend(trouble -> trouble.fault() == Fault.DISKS_FILE_BROKEN);
    cluster.writeDisksFile(BROKEN_DISKS_FILES.get(random.nextInt(BROKEN_DISKS_FILES.size())));
    awaitDisksFileBroken(1);
    ongoing.add(
        new Ongoing(
            Fault.DISKS_FILE_BROKEN,
            List.of(),
            () -> {
              cluster.describeDisks();
              awaitDisksFileBroken(0);
            }));
  }

  private void awaitDisksFileBroken(long value) {
    await("a reload of the disks file")
        .atMost(TestCluster.PATIENCE)
        .until(() -> cluster.nameNodes().metric("DisksFileBroken") == value);
  }

  private List<TestNode> pickTwoVictims() throws Exception {
    TestNode first = pickVictim();
    return List.of(first, pickVictim(first));
  }

  private TestNode pickVictim(TestNode... picked) throws Exception {
    return pickVictim(node -> true, picked);
  }

  /** A sound node in a rack that can spare one, besides those that are picked already. */
  private TestNode pickVictim(Predicate<TestNode> suits, TestNode... picked) throws Exception {
    while (true) {
      List<TestNode> sound = new ArrayList<>(nodes);
      sound.removeAll(List.of(picked));
      ongoing.forEach(trouble -> sound.removeAll(trouble.nodes()));
      Multiset<String> soundByRack = HashMultiset.create(Lists.transform(sound, TestNode::rack));
      sound.removeIf(node -> soundByRack.count(node.rack()) <= SOUND_NODES_PER_RACK);
      sound.removeIf(suits.negate());
      if (!sound.isEmpty()) {
        return sound.get(random.nextInt(sound.size()));
      }
      mendOldest();
    }
  }

  private void mend(Predicate<Ongoing> which) throws Exception {
    for (Ongoing trouble : ongoing.stream().filter(which).toList()) {
      ongoing.remove(trouble);
      trouble.repair().run();
    }
  }
}
