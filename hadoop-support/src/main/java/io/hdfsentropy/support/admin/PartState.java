package io.hdfsentropy.support.admin;

/** Who makes the decisions of one part on a NameNode. */
public enum PartState {
  ON,
  /** Hadoop decides, as {@code dfs.entropy.observe-only} says. */
  OBSERVING,
  /** Hadoop decides, until an operator resumes the part or the NameNode restarts. */
  PAUSED,
  /** The NameNode's settings do not name the part's class, or it could not start. */
  ABSENT
}
