package io.hdfsentropy.testbed.bench;

import static io.hdfsentropy.testbed.Hardware.MIB;

import com.google.common.util.concurrent.RateLimiter;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.IdleStreams;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** A client like HBase: it runs on a node, keeps streams open, and reads its own small files. */
final class LocalityScenarios {
  private static final int FILES = 20;
  private static final int FILE_BYTES = 16 * 1024;
  private static final int SECONDS = 15;
  private static final long CAPACITY = 1L << 40;

  private record Load(int streams, int opensPerSecond) {}

  private static final List<Load> LOADS = List.of(new Load(60, 5), new Load(200, 100));

  private LocalityScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "local-reads",
            "production's rates and idle disks; a client on a node holds streams and opens files",
            LocalityScenarios::localReads));
  }

  private static void localReads(Contender contender, int runs, Results results)
      throws IOException {
    try (TestCluster cluster =
        contender
            .emptyCluster()
            .nodes(3, Hardware.of("old", 1430).capacity(CAPACITY).disks(3))
            .nodes(3, Hardware.of("new", 2860).capacity(CAPACITY).disks(3))
            .racks(3)
            .blockBytes(128 * MIB)
            .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "3s")
            .start()) {
      DistributedFileSystem client = cluster.clientOn(cluster.node("old1"));
      List<TestFile> files = cluster.files(FILES).bytesEach(FILE_BYTES).by(client).write();
      for (int run = 0; run < runs; run++) {
        for (Load load : LOADS) {
          try (IdleStreams streams = IdleStreams.open(cluster, client, load.streams())) {
            results.add(
                "percent read locally, %d streams, %d opens a second"
                    .formatted(load.streams(), load.opensPerSecond()),
                contender,
                percentLocal(cluster, client, files, load));
          }
        }
      }
      cluster.verify();
    }
  }

  private static double percentLocal(
      TestCluster cluster, DistributedFileSystem client, List<TestFile> files, Load load)
      throws IOException {
    RateLimiter opens = RateLimiter.create(load.opensPerSecond());
    int reads = SECONDS * load.opensPerSecond();
    cluster.network().resetCounts();
    for (int i = 0; i < reads; i++) {
      opens.acquire();
      files.get(i % FILES).readWith(client);
    }
    return 100.0 * cluster.network().localBytes() / reads / FILE_BYTES;
  }
}
