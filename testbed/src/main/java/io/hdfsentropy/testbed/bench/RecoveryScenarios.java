package io.hdfsentropy.testbed.bench;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.medium;
import static io.hdfsentropy.testbed.bench.NodeLoss.VICTIM;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import com.google.common.math.Stats;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.IdleStreams;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.ZipfReaders;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;

/** Rebuilding the replicas of a node that has died or is leaving. */
final class RecoveryScenarios {
  private static final int BLOCKS = 360;
  private static final int LONG_BLOCKS = 3_000;
  private static final int LONG_SCALE = 4;

  /** About a quarter of what the disks can serve. */
  private static final double READS_PER_SECOND = 8;

  private static final int READS_BEFORE_THE_LOSS = 60;
  private static final int PAPER_NODES = 6;
  private static final int PAPER_BLOCKS = 600;
  private static final long PAPER_BLOCK_BYTES = MIB / 4;

  private RecoveryScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "recover",
            "a fast node dies; each contender placed the 360 blocks itself",
            (contender, runs, results) ->
                rebuild(reference(contender), BLOCKS, contender, runs, results)),
        new Scenario(
            "recover-stock-placed",
            "the same on blocks that stock placed",
            (contender, runs, results) ->
                rebuild(
                    Contender.placedByStock(reference(contender)),
                    BLOCKS,
                    contender,
                    runs,
                    results)),
        new Scenario(
            "recover-3s",
            "recover, with Hadoop's default heartbeat of 3 seconds",
            (contender, runs, results) ->
                rebuild(
                    atDefaultHeartbeat(reference(contender)), BLOCKS, contender, runs, results)),
        new Scenario(
            "recover-long",
            "recover-3s on 3,000 blocks that stock placed",
            (contender, runs, results) ->
                rebuild(forALongRebuild(contender), LONG_BLOCKS, contender, runs, results)),
        new Scenario(
            "recover-idle-streams",
            "recover, with three disks a node, without and with 90 idle streams",
            RecoveryScenarios::amongIdleStreams),
        new Scenario(
            "recover-readers",
            "stock-placed; a fast node dies under 8 Zipf reads a second",
            RecoveryScenarios::underLoad),
        new Scenario(
            "recover-paper",
            "6 equal nodes, 600 blocks; each run fails the next node",
            (contender, runs, results) -> paper(equalNodes(contender), contender, runs, results)),
        new Scenario(
            "recover-gentle",
            "recover-paper, with recovery bound to 30% of a node's rate",
            (contender, runs, results) ->
                paper(
                    equalNodes(contender).set("dfs.entropy.recovery.max-bandwidth", "1200k"),
                    contender,
                    runs,
                    results)),
        new Scenario(
            "decommission",
            "stock-placed; a fast node is decommissioned",
            RecoveryScenarios::decommission));
  }

  private static ClusterBuilder reference(Contender contender) {
    return contender.tuneRecovery(contender.referenceCluster());
  }

  private static ClusterBuilder atDefaultHeartbeat(ClusterBuilder builder) {
    return builder
        .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "3s")
        .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "3s");
  }

  /** Smaller blocks on slower disks take as long each, and less of the machine's own disk. */
  private static ClusterBuilder forALongRebuild(Contender contender) {
    return atDefaultHeartbeat(
            Contender.placedByStock(contender.tuneRecovery(contender.slowerCluster(LONG_SCALE, 3))))
        .blockBytes(MIB / LONG_SCALE);
  }

  private static void rebuild(
      ClusterBuilder builder, int blocks, Contender contender, int runs, Results results)
      throws IOException {
    for (int run = 0; run < runs; run++) {
      Rebuild rebuild = rebuildOnce(builder, blocks, /* idleStreams= */ 0);
      results.add("seconds until the hot tenth is whole", contender, rebuild.hotSeconds());
      results.add("time over the limit", contender, rebuild.overLimit());
      results.add("replicas lost", contender, (double) rebuild.lost());
      results.add("percent of copies across racks", contender, rebuild.percentAcrossRacks());
      results.add("percent that the rack rule sends across", contender, rebuild.percentOnOneRack());
    }
  }

  private static void amongIdleStreams(Contender contender, int runs, Results results)
      throws IOException {
    ClusterBuilder builder = contender.tuneRecovery(contender.multiDiskCluster());
    for (int run = 0; run < runs; run++) {
      for (int streams : new int[] {0, Contender.IDLE_STREAMS}) {
        results.add(
            "time over the limit, " + streams + " idle streams",
            contender,
            rebuildOnce(builder, BLOCKS, streams).overLimit());
      }
    }
  }

  private record Rebuild(
      double hotSeconds,
      double overLimit,
      long lost,
      double percentAcrossRacks,
      double percentOnOneRack) {}

  private static Rebuild rebuildOnce(ClusterBuilder builder, int blocks, int idleStreams)
      throws IOException {
    try (TestCluster cluster = builder.start()) {
      List<TestFile> files = writeBlocks(cluster, blocks);
      NodeLoss.heat(cluster.fs(), NodeLoss.hotTenthOf(files));
      cluster.awaitIdle();
      long lost = cluster.replicas().countByHost(files).count(VICTIM);

      long leftOnOneRack =
          cluster.replicas().blocksOf(files).stream()
              .filter(block -> racksWithoutVictim(cluster, block) == 1)
              .count();
      try (IdleStreams idle = IdleStreams.open(cluster, cluster.fs(), idleStreams)) {
        cluster.network().resetCounts();
        NodeLoss.Times times = NodeLoss.rebuild(cluster, files);
        Rebuild rebuild =
            new Rebuild(
                Results.seconds(times.hot()),
                Results.ratio(times.all(), cluster.timeAtFullRate(2 * lost * cluster.blockBytes())),
                lost,
                percentAcrossRacks(cluster),
                100.0 * leftOnOneRack / lost);
        cluster.verify();
        return rebuild;
      }
    }
  }

  private static long racksWithoutVictim(TestCluster cluster, BlockInfo block) {
    return cluster.replicas().holdersOf(block).stream()
        .filter(node -> !node.getHostName().equals(VICTIM))
        .map(DatanodeDescriptor::getNetworkLocation)
        .distinct()
        .count();
  }

  private static double percentAcrossRacks(TestCluster cluster) {
    return 100.0 * cluster.network().bytesAcrossRacks() / cluster.network().bytesBetweenNodes();
  }

  private static void underLoad(Contender contender, int runs, Results results) throws IOException {
    for (int run = 0; run < runs; run++) {
      try (TestCluster cluster = Contender.placedByStock(reference(contender)).start()) {
        NodeLoss.UnderReaders loss =
            loseUnderReaders(cluster, writeBlocks(cluster, BLOCKS), VICTIM);
        results.add("mean response time, s", contender, Results.meanSeconds(loss.readsMeanwhile()));
        results.add("p99 response time, s", contender, Results.p99Seconds(loss.readsMeanwhile()));
        results.add("seconds to recover", contender, Results.seconds(loss.time()));
        cluster.verify();
      }
    }
  }

  private static ClusterBuilder equalNodes(Contender contender) {
    return contender
        .tuneRecovery(contender.emptyCluster())
        .nodes(PAPER_NODES, medium())
        .blockBytes(PAPER_BLOCK_BYTES);
  }

  private static void paper(ClusterBuilder builder, Contender contender, int runs, Results results)
      throws IOException {
    for (int run = 0; run < runs; run++) {
      try (TestCluster cluster = builder.start()) {
        // The paper starts from an even spread, so every three nodes share equally many blocks.
        Set<Set<TestNode>> triples = Sets.combinations(ImmutableSet.copyOf(cluster.nodes()), 3);
        for (Set<TestNode> triple : triples) {
          cluster.files(PAPER_BLOCKS / triples.size()).on(List.copyOf(triple)).write();
        }
        List<TestFile> files = new ArrayList<>(cluster.allFiles());
        Collections.shuffle(files, new Random(1));
        cluster.replicas().awaitWhole(files);
        String victim = cluster.nodes().get(run % PAPER_NODES).host();
        long lost = cluster.replicas().countByHost(files).count(victim);
        NodeLoss.UnderReaders loss = loseUnderReaders(cluster, files, victim);
        Multiset<String> counts = cluster.replicas().countByHost(files);
        results.add(
            "standard deviation of blocks per node",
            contender,
            Stats.of(cluster.nodes().stream().mapToInt(node -> counts.count(node.host())))
                .populationStandardDeviation());
        double mibMoved = (2.0 * lost + loss.readsMeanwhile().size()) * PAPER_BLOCK_BYTES / MIB;
        results.add(
            "disk throughput per node, MiB/s of 4",
            contender,
            mibMoved / cluster.nodes().size() / Results.seconds(loss.time()));
        results.add("mean response time, s", contender, Results.meanSeconds(loss.readsMeanwhile()));
        results.add("seconds to recover", contender, Results.seconds(loss.time()));
        cluster.verify();
      }
    }
  }

  private static void decommission(Contender contender, int runs, Results results)
      throws IOException {
    for (int run = 0; run < runs; run++) {
      try (TestCluster cluster =
          NodeLoss.noticingDecommissions(Contender.placedByStock(reference(contender))).start()) {
        writeBlocks(cluster, BLOCKS);
        cluster.awaitIdle();
        cluster.network().resetCounts();
        results.add(
            "seconds",
            contender,
            Results.seconds(NodeLoss.decommission(cluster, cluster.node(VICTIM))));
        results.add("percent of copies across racks", contender, percentAcrossRacks(cluster));
        cluster.verify();
      }
    }
  }

  private static NodeLoss.UnderReaders loseUnderReaders(
      TestCluster cluster, List<TestFile> files, String victim) throws IOException {
    return NodeLoss.rebuildUnder(
        ZipfReaders.start(cluster, files, READS_PER_SECOND),
        READS_BEFORE_THE_LOSS,
        cluster,
        victim);
  }

  private static List<TestFile> writeBlocks(TestCluster cluster, int blocks) throws IOException {
    List<TestFile> files = cluster.files(blocks).write();
    cluster.replicas().awaitWhole(files);
    return files;
  }
}
