package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static io.hdfsentropy.testbed.Hardware.MIB;

import io.hdfsentropy.testbed.BusyReaders;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.ToolRun;
import io.hdfsentropy.testbed.ZipfReaders;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;

/** Evening out request load where bytes are balanced already. */
final class HeatScenarios {
  private static final long BLOCK_BYTES = MIB / 4;
  private static final int BLOCKS = 360;
  private static final int READERS = 36;
  private static final int READS_FOR_A_RATE = 1_500;
  private static final int READS_IN_STEADY_STATE = 4_000;

  private HeatScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
                "heat",
                "36 Zipf readers at replication 1, before and after -objective heat",
                HeatScenarios::heat)
            .ofTheProductAlone());
  }

  /** Stock has nothing like it. */
  private static void heat(Contender contender, int runs, Results results) throws Exception {
    for (int run = 0; run < runs; run++) {
      try (TestCluster cluster =
          contender
              .referenceCluster()
              .blockBytes(BLOCK_BYTES)
              .set("dfs.entropy.heat.period", "6s")
              .start()) {
        List<TestFile> files = new ArrayList<>(cluster.files(BLOCKS).replication(1).write());
        Collections.shuffle(files, new Random(run));
        try (BusyReaders readers =
            new BusyReaders(cluster, ZipfReaders.popularity(files), READERS)) {
          readers.timeFor(READS_FOR_A_RATE / 4);
          Duration before = readers.timeFor(READS_FOR_A_RATE);
          ToolRun balancer = cluster.run(ToolRun.ENTROPY_BALANCER, "-objective", "heat");
          checkState(balancer.exitCode() == 0, "The balancer ended with %s", balancer);
          readers.timeFor(READS_FOR_A_RATE / 2);
          Duration after = readers.timeFor(READS_FOR_A_RATE);
          // The gain depends on where the hottest blocks fell, so the limit stands beside it.
          Duration limit = cluster.timeAtFullRate(READS_FOR_A_RATE * BLOCK_BYTES);
          results.add("time over the limit, before", contender, Results.ratio(before, limit));
          results.add("time over the limit, after", contender, Results.ratio(after, limit));
          results.add("throughput after over before", contender, Results.ratio(before, after));
          results.add(
              "MiB moved by the service afterwards",
              contender,
              movedByTheService(cluster, readers));
          results.add(
              "time over the limit, after the service",
              contender,
              Results.ratio(readers.timeFor(READS_FOR_A_RATE), limit));
        }
        cluster.verify();
      }
    }
  }

  private static double movedByTheService(TestCluster cluster, BusyReaders readers)
      throws Exception {
    cluster.journal().clear();
    try (ToolProcess service =
        cluster
            .tools()
            .spawn(
                ToolRun.ENTROPY_BALANCER,
                "-Ddfs.balancer.service.interval=2s",
                "-asService",
                "-objective",
                "heat")) {
      readers.timeFor(READS_IN_STEADY_STATE);
      checkState(!service.hasEnded(), "The service has ended");
      service.signal("TERM");
      service.awaitEnd();
    }
    Set<Long> data =
        cluster.replicas().blocksOf(cluster.allFiles()).stream()
            .map(BlockInfo::getBlockId)
            .collect(Collectors.toSet());
    return (double)
            cluster.journal().events(DiskJournal.Action.FINISHED_WRITING).stream()
                .filter(write -> data.contains(write.blockId()))
                .count()
        * BLOCK_BYTES
        / MIB;
  }
}
