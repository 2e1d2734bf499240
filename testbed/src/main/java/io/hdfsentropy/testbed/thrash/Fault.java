package io.hdfsentropy.testbed.thrash;

/** What the thrasher does to a cluster. */
public enum Fault {
  /** It comes back later with its replicas. */
  NODE_KILLED,
  /** It comes back empty, so its replicas must have been rebuilt from the others. */
  NODE_WIPED,
  NODE_DECOMMISSIONED,
  DISK_FILLED,
  FAILOVER,
  /** With SIGKILL, once it is moving blocks. */
  BALANCER_KILLED,
  DISKS_FILE_BROKEN
}
