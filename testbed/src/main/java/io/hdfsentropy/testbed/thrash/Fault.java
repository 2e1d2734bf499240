package io.hdfsentropy.testbed.thrash;

/** What the thrasher does to a cluster. */
public enum Fault {
  /** It comes back later with its replicas. */
  NODE_KILLED,
  /** It comes back empty, so its replicas must have been rebuilt from the others. */
  NODE_WIPED,
  /** Their replicas must be rebuilt before they come back. */
  TWO_NODES_KILLED,
  NODE_DECOMMISSIONED,
  DISK_FILLED,
  DISK_SLOW,
  DISK_ERRORS,
  DISK_HUNG,
  /** All transfers of one node hang, and another node's replicas must be rebuilt meanwhile. */
  TRANSFERS_HUNG,
  /** The active NameNode stops, and ZooKeeper elects the other. */
  FAILOVER,
  /** With SIGKILL, once it is moving blocks. */
  BALANCER_KILLED,
  DISKS_FILE_BROKEN,
  /** A DataNode and the standby restart, and find the product's state files overwritten. */
  STATE_FILES_DAMAGED;

  /** Whether it puts replicas out of reach. */
  boolean costsReplicas() {
    return switch (this) {
      case NODE_KILLED,
          NODE_WIPED,
          TWO_NODES_KILLED,
          DISK_ERRORS,
          DISK_HUNG,
          TRANSFERS_HUNG,
          STATE_FILES_DAMAGED ->
          true;
      default -> false;
    };
  }
}
