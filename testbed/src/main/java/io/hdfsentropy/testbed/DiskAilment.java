package io.hdfsentropy.testbed;

/** What can be wrong with one simulated disk. */
public enum DiskAilment {
  /** It has a tenth of its rate. */
  SLOW,
  /** Each read of a replica ends in an I/O error. */
  ERRORS,
  /** No read or write ends. */
  HUNG
}
