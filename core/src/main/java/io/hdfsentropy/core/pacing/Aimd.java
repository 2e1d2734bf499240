package io.hdfsentropy.core.pacing;

import java.util.OptionalInt;

/**
 * The moves that a median node may run: a level that rises by a step while the clients' slowdown is
 * tolerable, and halves when it is not.
 */
final class Aimd implements PaceControl {
  /** A slowdown this small is lost in the noise of its measurement. */
  private static final double UNNOTICED_SLOWDOWN = 0.1;

  private static final double FIRST_LEVEL = 0.5;
  private static final double STEP = 0.25;
  private static final double HIGHEST_LEVEL = 16;

  private double level = FIRST_LEVEL;

  @Override
  public PaceStatus.Rule rule() {
    return PaceStatus.Rule.AIMD;
  }

  @Override
  public double level() {
    return level;
  }

  @Override
  public BaselineRules baselineRules() {
    return BaselineRules.CALM;
  }

  @Override
  public void restart(long nowMillis) {
    level = FIRST_LEVEL;
  }

  /** A node may always run one move, as less would only prolong the same harm and the imbalance. */
  @Override
  public boolean admits(NodeActivity node, OptionalInt advised, long nowMillis) {
    return node.moves() < advised.orElse((int) Math.max(1, level * node.role.speed()));
  }

  /** The moves may do as much harm as the imbalance that they have yet to cure. */
  @Override
  public void adjust(ClientImpact.Window window, boolean hasRefused) {
    double tolerable =
        window.incurable + window.uncured + Math.max(UNNOTICED_SLOWDOWN, window.uncured);
    if (window.latencyRatio > tolerable) {
      level = Math.max(FIRST_LEVEL, level / 2);
    } else if (hasRefused) {
      // A level that has held nothing back has not been tried.
      level = Math.min(HIGHEST_LEVEL, level + STEP);
    }
  }
}
