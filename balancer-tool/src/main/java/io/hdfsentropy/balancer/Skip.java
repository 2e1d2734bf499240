package io.hdfsentropy.balancer;

import org.apache.hadoop.hdfs.DFSConfigKeys;

/** Why a replica stayed, or a node could not give any. */
enum Skip {
  PLACEMENT("replicas could go to no node that needs data without breaking the placement policy"),
  PINNED("replicas are pinned to their nodes"),
  FAILED("moves failed; the log has each cause"),
  NODES_FAILING("replicas could only have moved through nodes on which moves keep failing"),
  NOTHING_LISTED(
      "times a node had no finished block of at least "
          + DFSConfigKeys.DFS_BALANCER_GETBLOCKS_MIN_BLOCK_SIZE_KEY);

  /** Follows a count. */
  final String explanation;

  Skip(String explanation) {
    this.explanation = explanation;
  }
}
