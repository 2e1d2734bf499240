package io.hdfsentropy.core.recovery;

/** What became of one attempt to order a copy or a decode for a queued block. */
public enum CopyOutcome {
  COPY_ORDERED(Fate.DONE),
  NO_LONGER_NEEDED(Fate.DONE),
  /** Which internal block is on its way is not recorded, so the group waits until it arrives. */
  GROUP_UNDER_REPAIR(Fate.DONE),
  SOURCE_BUSY(Fate.WAITS),
  TARGETS_BUSY(Fate.WAITS),
  NO_SOURCE(Fate.HANDED_OVER),
  NO_TARGET(Fate.HANDED_OVER),
  /** The ring would keep choosing among the same few nodes; Hadoop chooses at random. */
  FAILED_TWICE(Fate.HANDED_OVER),
  /** The block is on shared storage, under an unknown placement policy, or a group in doubt. */
  NOT_FOR_THE_RING(Fate.HANDED_OVER);

  /** Who is responsible for the block next. */
  public enum Fate {
    DONE,
    WAITS,
    HANDED_OVER
  }

  public final Fate fate;

  CopyOutcome(Fate fate) {
    this.fate = fate;
  }
}
