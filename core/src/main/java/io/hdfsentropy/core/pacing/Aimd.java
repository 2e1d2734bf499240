package io.hdfsentropy.core.pacing;

import com.google.common.primitives.Doubles;
import java.util.OptionalDouble;

/**
 * The moves that a median node may run: a level that rises by a step while the clients' slowdown is
 * tolerable, and halves when it is not.
 */
final class Aimd {
  /** A slowdown this small is lost in the noise of its measurement. */
  private static final double UNNOTICED_SLOWDOWN = 0.1;

  /** The most excess slowdown that is made up for afterwards, in multiples of the bound. */
  private static final double MOST_DEBT = 3;

  private static final double FIRST_LEVEL = 0.5;
  private static final double HIGHEST_LEVEL = 16;

  private final OptionalDouble maxSlowdown;
  private final double first;
  private double level;
  private double debt;
  private boolean hasRefused;

  Aimd(OptionalDouble maxSlowdown) {
    this.maxSlowdown = maxSlowdown;
    // On a single disk, a move that runs for a part of the time slows reads by about that part.
    this.first = Math.min(FIRST_LEVEL, maxSlowdown.orElse(Double.MAX_VALUE) / 2);
    this.level = first;
  }

  double level() {
    return level;
  }

  void restart() {
    level = first;
    debt = 0;
  }

  void noteRefusal() {
    hasRefused = true;
  }

  /**
   * Raises or halves the level. The arguments are fractions of the baseline's latency: what there
   * is now, what will remain in the end, and what the rest of the plan will cure.
   */
  void adjust(double waiting, double incurable, double uncured) {
    // Without a bound, the moves may do as much harm as the imbalance that they have yet to cure.
    boolean isTolerable =
        maxSlowdown.isPresent()
            ? isWithin(maxSlowdown.getAsDouble(), waiting - 1)
            : waiting <= incurable + uncured + Math.max(UNNOTICED_SLOWDOWN, uncured);
    if (!isTolerable) {
      level = Math.max(maxSlowdown.isPresent() ? first / 8 : first, level / 2);
    } else if (hasRefused) {
      // A level that has held nothing back has not been tried.
      level = Math.min(HIGHEST_LEVEL, level + first / 2);
    }
    hasRefused = false;
  }

  /** Carries any excess over as debt, or lucky windows would keep the mean above the bound. */
  private boolean isWithin(double bound, double slowdown) {
    debt = Doubles.constrainToRange(debt + slowdown - bound, 0, MOST_DEBT * bound);
    return debt == 0;
  }
}
