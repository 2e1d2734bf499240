package io.hdfsentropy.placement;

import static io.hdfsentropy.testbed.TestCluster.cluster;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.net.Node;

/** Asks a running NameNode's policy for targets, without the cost of writing blocks. */
final class Policies {
  private Policies() {}

  static ClusterBuilder placing() {
    return cluster()
        .blockBytes(64 * 1024)
        .set(
            DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
            EntropyPlacementPolicy.class.getName())
        .placingRegardlessOfLoad();
  }

  /** The writer is null for a client outside the cluster. */
  static List<String> choose(
      TestCluster cluster, int replicas, TestNode writer, TestNode... excluded) {
    BlockManager blocks = cluster.namesystem().getBlockManager();
    Set<Node> excludedNodes =
        Arrays.stream(excluded).map(cluster::descriptor).collect(Collectors.toSet());
    return hosts(
        blocks
            .getBlockPlacementPolicy()
            .chooseTarget(
                "/file",
                replicas,
                writer == null ? null : cluster.descriptor(writer),
                new ArrayList<>(),
                false,
                excludedNodes,
                cluster.blockBytes(),
                blocks.getStoragePolicySuite().getDefaultPolicy(),
                null));
  }

  static Multiset<String> chooseMany(
      TestCluster cluster, int blocks, int replicas, TestNode writer) {
    Multiset<String> chosen = TreeMultiset.create();
    for (int i = 0; i < blocks; i++) {
      chosen.addAll(choose(cluster, replicas, writer));
    }
    return chosen;
  }

  static List<String> hosts(DatanodeStorageInfo[] targets) {
    return Arrays.stream(targets)
        .map(target -> target.getDatanodeDescriptor().getHostName())
        .toList();
  }
}
