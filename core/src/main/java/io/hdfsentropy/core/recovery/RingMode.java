package io.hdfsentropy.core.recovery;

/** What to do when the successor that should take a copy has no spare capacity. */
public enum RingMode {
  /** Wait for it. */
  STRICT,
  /** Walk on, so that mixed hardware does not wait for its slowest node. */
  SKIP_BUSY
}
