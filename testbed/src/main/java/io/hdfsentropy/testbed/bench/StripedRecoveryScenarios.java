package io.hdfsentropy.testbed.bench;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.bench.NodeLoss.VICTIM;

import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.RandomArrivals;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.ZipfReaders;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyRackFaultTolerant;

/** Rebuilding the internal blocks of erasure-coded files. Each file is one full group. */
final class StripedRecoveryScenarios {
  private static final String DIRECTORY = "/striped";

  /** A policy, and how many groups make a rebuild of about 20 seconds at the limit. */
  private record Coding(int dataBlocks, int parityBlocks, int groups) {}

  private static final Coding RS_3_2 = new Coding(3, 2, 240);
  private static final Coding RS_6_3 = new Coding(6, 3, 140);
  private static final Coding FEW_RS_3_2 = new Coding(3, 2, 72);

  /** About a quarter of what the disks can serve, as in the scenarios for replicas. */
  private static final double READS_PER_SECOND = 8.0 / RS_3_2.dataBlocks();

  private static final int READS_BEFORE_THE_LOSS = 160;

  /** Several times what copying from the leaving node takes. Stock may not finish within it. */
  private static final Duration TIME_TO_LEAVE = Duration.ofMinutes(5);

  private StripedRecoveryScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "recover-rs-3-2",
            "a fast node dies; each contender placed the 240 groups itself",
            (contender, runs, results) ->
                rebuild(contender.referenceCluster(), RS_3_2, contender, runs, results)),
        new Scenario(
            "recover-rs-6-3",
            "the same with 140 groups, on twice as many nodes of half the rate",
            (contender, runs, results) ->
                rebuild(contender.slowerCluster(2, 6), RS_6_3, contender, runs, results)),
        new Scenario(
            "recover-rs-readers",
            "recover-rs-3-2 under Zipf reads of 8 MiB a second",
            StripedRecoveryScenarios::underReaders),
        new Scenario(
            "decommission-rs",
            "a node ten times slower than the rest leaves; stock placed the groups",
            StripedRecoveryScenarios::decommission));
  }

  private static void rebuild(
      ClusterBuilder builder, Coding coding, Contender contender, int runs, Results results)
      throws IOException {
    for (int run = 0; run < runs; run++) {
      try (TestCluster cluster = contender.tuneRecovery(builder).start()) {
        List<TestFile> files = writeGroups(cluster, coding);
        NodeLoss.heat(cluster.fs(), NodeLoss.hotTenthOf(files));
        cluster.awaitIdle();
        long lost = cluster.replicas().countByHost(files).count(VICTIM);
        NodeLoss.Times times = NodeLoss.rebuild(cluster, files);
        // Each lost block is written once, from as many reads as a group has data blocks.
        Duration limit = cluster.timeAtFullRate((coding.dataBlocks() + 1) * lost * MIB);
        results.add(
            "seconds until the hot tenth is whole", contender, Results.seconds(times.hot()));
        results.add("time over the limit", contender, Results.ratio(times.all(), limit));
        results.add("internal blocks lost", contender, (double) lost);
        cluster.verify();
      }
    }
  }

  private static void underReaders(Contender contender, int runs, Results results)
      throws IOException {
    for (int run = 0; run < runs; run++) {
      try (TestCluster cluster = contender.tuneRecovery(contender.referenceCluster()).start()) {
        RandomArrivals readers =
            ZipfReaders.start(cluster, writeGroups(cluster, RS_3_2), READS_PER_SECOND);
        NodeLoss.UnderReaders loss =
            NodeLoss.rebuildUnder(readers, READS_BEFORE_THE_LOSS, cluster, VICTIM);
        double before = Results.p99Seconds(loss.readsBefore());
        double meanwhile = Results.p99Seconds(loss.readsMeanwhile());
        results.add("p99 response time before the loss, s", contender, before);
        results.add("p99 response time, s", contender, meanwhile);
        results.add("p99 over that before the loss", contender, meanwhile / before);
        results.add("seconds to recover", contender, Results.seconds(loss.time()));
        cluster.verify();
      }
    }
  }

  private static void decommission(Contender contender, int runs, Results results)
      throws IOException {
    Hardware crawling = Hardware.of("crawling", fast().mibPerSecond() / 10);
    ClusterBuilder builder =
        NodeLoss.noticingDecommissions(contender.tuneRecovery(contender.emptyCluster()))
            .set(
                DFSConfigKeys.DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY,
                BlockPlacementPolicyRackFaultTolerant.class.getName())
            .nodes(8, fast())
            .nodes(1, crawling)
            .racks(3);
    for (int run = 0; run < runs; run++) {
      try (TestCluster cluster = builder.start()) {
        List<TestFile> files = writeGroups(cluster, FEW_RS_3_2);
        TestNode leaving = cluster.node("crawling1");
        long held = cluster.replicas().countByHost(files).count("crawling1");
        cluster.awaitIdle();
        cluster.network().resetCounts();
        Optional<Duration> time = NodeLoss.decommissionWithin(TIME_TO_LEAVE, cluster, leaving);
        results.add(
            "time until it left or was stopped, over that of copying from the node",
            contender,
            Results.seconds(time.orElse(TIME_TO_LEAVE)) * crawling.mibPerSecond() / (double) held);
        results.add(
            "percent of its groups that were not whole by then",
            contender,
            100.0 * cluster.replicas().describeNeedy(leaving).size() / (double) held);
        results.add(
            "bytes between nodes over the bytes that it held",
            contender,
            (double) cluster.network().bytesBetweenNodes() / (double) (held * MIB));
        if (time.isPresent()) {
          cluster.verify();
        } else {
          cluster.setThrottled(false);
          for (TestFile file : files) {
            cluster.verify(file);
          }
        }
      }
    }
  }

  private static List<TestFile> writeGroups(TestCluster cluster, Coding coding) throws IOException {
    cluster.useErasureCoding(
        DIRECTORY, "RS-" + coding.dataBlocks() + "-" + coding.parityBlocks() + "-1024k");
    List<TestFile> files =
        cluster.files(coding.groups()).blocksEach(coding.dataBlocks()).under(DIRECTORY).write();
    cluster.replicas().awaitWhole(files);
    return files;
  }
}
