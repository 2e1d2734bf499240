package io.hdfsentropy.core.recovery;

/** How a copy's target is found on the ring. */
public enum RingMode {
  /** The paper's rule: the source's first successor that may take it, however busy or far away. */
  STRICT,
  /**
   * A successor in the source's own rack where the rack rule allows it, and one with spare
   * capacity, so that mixed hardware does not wait for its slowest node.
   */
  SKIP_BUSY
}
