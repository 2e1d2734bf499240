package io.hdfsentropy.testbed.bench;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.medium;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;

import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import java.util.List;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.AvailableSpaceBlockPlacementPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;

/** The set-ups that a scenario compares. */
enum Contender {
  STOCK("stock"),
  TUNED("tuned stock"),
  PRODUCT("hdfs-entropy");

  /** Sixty transfers for each of nine nodes. */
  static final int IDLE_STREAMS = 90;

  final String title;

  Contender(String title) {
    this.title = title;
  }

  /** Capacity grows with rate, as it does from one generation to the next, which stock can use. */
  static Hardware sized(Hardware hardware) {
    return hardware.capacity(Math.round(hardware.mibPerSecond() * 128 * MIB));
  }

  static ClusterBuilder placedByStock(ClusterBuilder builder) {
    return builder.set(
        DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
        BlockPlacementPolicyDefault.class.getName());
  }

  /** The limits that operators raise when recovery is slow. */
  ClusterBuilder tuneRecovery(ClusterBuilder builder) {
    return this != TUNED
        ? builder
        : builder
            .set(DFSConfigKeys.DFS_NAMENODE_REPLICATION_MAX_STREAMS_KEY, 20)
            .set(DFSConfigKeys.DFS_NAMENODE_REPLICATION_STREAMS_HARD_LIMIT_KEY, 40)
            .set(DFSConfigKeys.DFS_NAMENODE_REPLICATION_WORK_MULTIPLIER_PER_ITERATION, 32);
  }

  ClusterBuilder referenceCluster() {
    return referenceCluster(1);
  }

  /** The reference cluster, with each node's rate shared among three disks. */
  ClusterBuilder multiDiskCluster() {
    return referenceCluster(3);
  }

  /** The reference cluster's kinds of node, this many times slower, and this many of each. */
  ClusterBuilder slowerCluster(int factor, int nodesOfAKind) {
    ClusterBuilder builder = emptyCluster().racks(3);
    for (Hardware kind : List.of(slow(), medium(), fast())) {
      builder.nodes(
          nodesOfAKind,
          Hardware.of(kind.name(), kind.mibPerSecond() / factor)
              .capacity(sized(kind).capacityBytes()));
    }
    return builder;
  }

  private ClusterBuilder referenceCluster(int disksEach) {
    return emptyCluster()
        .nodes(3, sized(slow()).disks(disksEach))
        .nodes(3, sized(medium()).disks(disksEach))
        .nodes(3, sized(fast()).disks(disksEach))
        .racks(3);
  }

  ClusterBuilder emptyCluster() {
    String availableSpace = "dfs.namenode.available-space-block-placement-policy.";
    return switch (this) {
      case STOCK -> cluster();
      case TUNED ->
          cluster()
              .set(
                  DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
                  AvailableSpaceBlockPlacementPolicy.class.getName())
              .set(availableSpace + "balanced-space-preference-fraction", 1)
              .set(availableSpace + "balanced-space-tolerance", 0)
              .set(DFSConfigKeys.DFS_NAMENODE_READ_CONSIDERLOAD_KEY, true);
      case PRODUCT -> cluster().withProduct();
    };
  }
}
