package io.hdfsentropy.testbed;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.hdfs.DFSConfigKeys;

/**
 * A cluster of three generations whose space grows faster than their rate, and clients that write,
 * read and delete day by day. A block stands for a quarter of a terabyte.
 */
public final class AgeingCluster {
  private static final int BLOCK_BYTES = 32 * 1024;
  private static final double WRITTEN_A_DAY = 0.02;
  private static final double DELETED_A_DAY = 0.007;

  private final TestCluster cluster;
  private final Random random = new Random(2012);
  private final Multiset<String> newReplicas = HashMultiset.create();
  private double fullest;

  /** The cluster must have the nodes of {@link #generations}. */
  public AgeingCluster(TestCluster cluster) {
    this.cluster = cluster;
  }

  /** Each of three racks has a node of 48, 96 and 216 TB, at 1,500, 2,200 and 3,000 MB/s. */
  public static ClusterBuilder generations(ClusterBuilder builder) {
    return builder
        .blockBytes(BLOCK_BYTES)
        .nodes(3, generation("old", 15, 48))
        .nodes(3, generation("middle", 22, 96))
        .nodes(3, generation("new", 30, 216))
        .racks(3)
        .placingRegardlessOfLoad()
        .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "200ms")
        .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "200ms");
  }

  /** Writes the data of earlier years, which is not measured. */
  public void fillTo(double fullness) throws IOException {
    cluster.files(filesIn(fullness - fullness())).writeOverSeveralHeartbeats();
  }

  /** Clients write and read the day's files, and delete some older ones. */
  public void liveADay() throws IOException {
    List<TestFile> older = new ArrayList<>(cluster.allFiles());
    Collections.shuffle(older, random);
    cluster.delete(older.subList(0, filesIn(DELETED_A_DAY)));
    List<TestFile> today = cluster.files(filesIn(WRITTEN_A_DAY)).write();
    Clients.forEach(today, 4, cluster::verify);
    cluster.awaitReports();
    newReplicas.addAll(cluster.replicas().countByHost(today));
    for (TestNode node : cluster.nodes()) {
      fullest = Math.max(fullest, cluster.descriptor(node).getDfsUsedPercent() / 100.0);
    }
  }

  public double fullness() {
    return (double) cluster.namesystem().getCapacityUsed()
        / cluster.namesystem().getCapacityTotal();
  }

  /** The fullest node at the end of any day. */
  public double fullestNode() {
    return fullest;
  }

  /** The time that the busiest node needs to read each day's new data, over the limit. */
  public double newDataOverTheLimit() {
    double longest =
        cluster.nodes().stream()
            .mapToDouble(node -> newReplicas.count(node.host()) / node.hardware().bytesPerSecond())
            .max()
            .orElseThrow();
    return longest
        * cluster.nodes().stream().mapToDouble(node -> node.hardware().bytesPerSecond()).sum()
        / newReplicas.size();
  }

  private int filesIn(double partOfCapacity) {
    return (int) (partOfCapacity * cluster.namesystem().getCapacityTotal() / BLOCK_BYTES / 3);
  }

  private static Hardware generation(String name, double mibPerSecond, int terabytes) {
    return Hardware.of(name, mibPerSecond).capacity(4L * terabytes * BLOCK_BYTES);
  }
}
