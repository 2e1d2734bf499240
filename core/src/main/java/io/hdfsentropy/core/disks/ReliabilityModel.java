package io.hdfsentropy.core.disks;

/** What a disk's chance of a faulty read follows. */
public enum ReliabilityModel {
  /** Its power-on hours, by the paper's formula. */
  AGE,

  /** Nothing: every disk reads at its stated rate. */
  OFF
}
