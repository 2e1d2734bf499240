package io.hdfsentropy.balancer;

import static io.hdfsentropy.testbed.TestCluster.cluster;

import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.DFSConfigKeys;

/** The small unbalanced clusters that most scenarios start from, and the balancer on them. */
final class Clusters {
  static final int BLOCK = 128 * 1024;

  /**
   * The balancer gets longer intervals than the cluster has. It then waits no longer than the
   * cluster needs, but still has ten seconds of patience for a busy machine.
   */
  private static final List<String> BALANCER_INTERVALS =
      List.of("-Ddfs.heartbeat.interval=300ms", "-Ddfs.namenode.redundancy.interval.seconds=1s");

  private Clusters() {}

  /** Reports and deletes promptly, since that is what a run spends most of its time waiting for. */
  static ClusterBuilder promptCluster() {
    return cluster()
        .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "100ms")
        .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "100ms")
        .placingRegardlessOfLoad();
  }

  static ClusterBuilder smallBlocks() {
    return promptCluster().blockBytes(BLOCK);
  }

  static ToolRun balance(TestCluster cluster, String... args) throws Exception {
    return cluster.run(ToolRun.ENTROPY_BALANCER, withIntervals(args));
  }

  /** Returns once it has written a replica. */
  static Future<ToolRun> startBalancing(TestCluster cluster, String... args) {
    return cluster.tools().startRunning(ToolRun.ENTROPY_BALANCER, withIntervals(args));
  }

  /** The same in a JVM of its own, whose output can be read while it runs. */
  static ToolProcess launchBalancer(TestCluster cluster, String... args) throws IOException {
    return cluster.tools().launch(ToolRun.ENTROPY_BALANCER, withIntervals(args));
  }

  /** Single replicas, all on one node. */
  static List<TestFile> pileOn(TestCluster cluster, String host, int blocks) throws IOException {
    return cluster.files(blocks).replication(1).on(cluster.nodes(host)).write();
  }

  /** The replicas on each live node, in the order in which the nodes were added. */
  static List<Integer> counts(TestCluster cluster) {
    Multiset<String> replicas = cluster.replicas().countByHost(cluster.allFiles());
    return cluster.nodes().stream().map(node -> replicas.count(node.host())).toList();
  }

  private static String[] withIntervals(String... args) {
    return Stream.concat(BALANCER_INTERVALS.stream(), Stream.of(args)).toArray(String[]::new);
  }
}
