package io.hdfsentropy.core.recovery.progress;

/** Who rebuilds lost replicas on a NameNode, if anyone has to. */
public enum RecoveryState {
  /** No block waits for a copy, and no copy is on its way. */
  IDLE,
  RECOVERING,
  /** The NameNode is not active, or is in safe mode. */
  INACTIVE,
  /** An operator has handed recovery to Hadoop. */
  PAUSED,
  /** Hadoop does the recovery, because the monitor cannot. */
  FALLEN_BACK
}
