package io.hdfsentropy.support.settings;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;

/** The parts of the product that decide something, each of which can be left to Hadoop. */
public enum Part {
  PLACEMENT("placement"),
  STEERING("the order of reads"),
  RECOVERY("recovery"),
  /** A DataNode's choice among its disks. */
  VOLUMES("the choice of a disk"),
  BALANCER("balancing");

  /** Those that run in a NameNode, where they can be paused and resumed. */
  public static final ImmutableSet<Part> OF_A_NAMENODE =
      Sets.immutableEnumSet(PLACEMENT, STEERING, RECOVERY);

  /** What it decides, as part of a sentence. */
  public final String decision;

  Part(String decision) {
    this.decision = decision;
  }
}
