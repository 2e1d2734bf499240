package io.hdfsentropy.testbed.thrash;

import static org.awaitility.Awaitility.await;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/**
 * Causes faults and mends them. They overlap, but only as far as HDFS promises to keep every file
 * readable and writable: one node is dead at a time, and each rack keeps two sound nodes.
 */
final class Troubles {
  /** How many files the clients get through before the NameNodes notice a dead node. */
  private static final int FILES_UNTIL_NOTICED = 3;

  /** A striped group of five needs two nodes in two of the three racks. */
  private static final int SOUND_NODES_PER_RACK = 2;

  private static final List<String> BROKEN_DISKS_FILES =
      List.of(
          "host,rate_mb_per_s\nfast1,quick\n",
          "host,rate_mb_per_s\n\"slow1,2\n",
          "host,power_on_hours\nslow1,2\n",
          "\0\1\2 not a table");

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
    switch (fault) {
      case NODE_KILLED, NODE_WIPED -> killNode(fault);
      case NODE_DECOMMISSIONED -> decommission();
      case DISK_FILLED -> fillDisk();
      case FAILOVER -> cluster.nameNodes().failOver();
      case BALANCER_KILLED -> killBalancer();
      case DISKS_FILE_BROKEN -> breakDisksFile();
    }
  }

  /** Returns while the balancer is moving blocks. */
  void awaitMoves() throws Exception {
    // No balancer starts on a broken file.
    mend(trouble -> trouble.fault() == Fault.DISKS_FILE_BROKEN);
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
    mend(trouble -> trouble.fault() == Fault.NODE_KILLED || trouble.fault() == Fault.NODE_WIPED);
    TestNode node = pickVictim();
    cluster.dataNodes().stop(node);
    workload.awaitProgress(FILES_UNTIL_NOTICED);
    cluster.dataNodes().declareDead(node);
    ongoing.add(
        new Ongoing(
            fault,
            List.of(node),
            () -> {
              if (fault == Fault.NODE_WIPED) {
                cluster.replicas().awaitWholeOrDeleted(workload.blocks());
                cluster.dataNodes().wipe(node);
              }
              cluster.dataNodes().revive(node);
            }));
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
              await("the decommission of " + node)
                  .atMost(TestCluster.PATIENCE)
                  .until(() -> cluster.descriptor(node).isDecommissioned());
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

  /** A sound node in a rack that can spare one. */
  private TestNode pickVictim() throws Exception {
    while (true) {
      List<TestNode> sound = new ArrayList<>(nodes);
      ongoing.forEach(trouble -> sound.removeAll(trouble.nodes()));
      Multiset<String> soundByRack = HashMultiset.create(Lists.transform(sound, TestNode::rack));
      sound.removeIf(node -> soundByRack.count(node.rack()) <= SOUND_NODES_PER_RACK);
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
