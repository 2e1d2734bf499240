package io.hdfsentropy.core.moves;

import io.hdfsentropy.core.balance.MoveLedger;
import java.util.Optional;

/** What an iteration has done, and why it did not move more. */
public final class IterationResult {
  public final boolean hasMovedAnything;

  /** Whether the iteration ended for any other reason than that it found no more moves. */
  public final boolean wasCutShort;

  /** Whether moves were still waiting for the pace to allow them. */
  public final boolean wasHeldBack;

  /** Whether the iteration met an obstacle that may be gone at the next try. */
  public final boolean metTrouble;

  IterationResult(
      boolean hasMovedAnything, boolean wasCutShort, boolean wasHeldBack, boolean metTrouble) {
    this.hasMovedAnything = hasMovedAnything;
    this.wasCutShort = wasCutShort;
    this.wasHeldBack = wasHeldBack;
    this.metTrouble = metTrouble;
  }

  /** The wider reach with which to try the same plan again, if this one found nothing to move. */
  public Optional<MoveLedger.Reach> reachAfter(MoveLedger.Reach tried) {
    if (hasMovedAnything || wasHeldBack || tried == MoveLedger.Reach.ANY_GAIN) {
      return Optional.empty();
    }
    if (tried == MoveLedger.Reach.BOTH_QUOTAS && !wasCutShort) {
      return Optional.of(MoveLedger.Reach.ONE_QUOTA);
    }
    return metTrouble ? Optional.empty() : Optional.of(MoveLedger.Reach.ANY_GAIN);
  }
}
