package io.hdfsentropy.balancer;

import static io.hdfsentropy.testbed.TestCluster.cluster;

import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.io.IOException;
import java.util.List;

/** The small unbalanced clusters that most scenarios start from. */
final class Clusters {
  static final int BLOCK = 128 * 1024;

  private Clusters() {}

  static ClusterBuilder smallBlocks() {
    return cluster().blockBytes(BLOCK);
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
}
