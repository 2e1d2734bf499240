package io.hdfsentropy.core.model;

/** How the chance that a disk's read meets a fault is estimated. */
public enum ReliabilityModel {
  /** The chance grows with the disk's power-on hours, by the paper's formula. */
  AGE,

  /** No read meets a fault, so every disk reads at its stated rate. */
  OFF
}
