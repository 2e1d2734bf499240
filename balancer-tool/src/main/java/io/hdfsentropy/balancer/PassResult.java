package io.hdfsentropy.balancer;

/** What a pass has moved, and why it did not move more. */
final class PassResult {
  final UsageChanges changes;

  /** Whether it ended for any other reason than a want of moves. */
  final boolean wasCutShort;

  /** Whether moves were still waiting for the pace to allow them. */
  final boolean wasHeldBack;

  /** Whether something stood in its way that may be gone at the next try. */
  final boolean metTrouble;

  PassResult(PassContext pass, UsageChanges changes, boolean wasCutShort) {
    this.changes = changes;
    this.wasCutShort = wasCutShort;
    this.wasHeldBack = pass.wasHeldBack();
    this.metTrouble = pass.tally.hasPassMetTrouble();
  }

  boolean hasMovedAnything() {
    return !changes.isEmpty();
  }
}
