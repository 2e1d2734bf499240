package io.hdfsentropy.core.forecast;

import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.text.Figures;
import java.util.Optional;

/** The fullness past which YARN takes a disk for bad, and in the end its NodeManager too. */
public final class NodeManagerLimit {
  public static final String KEY =
      "yarn.nodemanager.disk-health-checker.max-disk-utilization-per-disk-percentage";

  private static final double DEFAULT_PERCENT = 90;

  private final double fullness;

  /** Takes the setting's text. A bad value counts as the default, since YARN reports it. */
  public NodeManagerLimit(Optional<String> percent) {
    fullness =
        percent
                .map(Doubles::tryParse)
                .filter(value -> value > 0 && value <= 100)
                .orElse(DEFAULT_PERCENT)
            / 100;
  }

  Optional<Caution> check(double maxFullness) {
    if (maxFullness <= fullness) {
      return Optional.empty();
    }
    return Optional.of(
        Caution.of(
            "A NodeManager turns unhealthy when its disks pass "
                + Figures.percent(fullness)
                + ", and max-fullness is "
                + Figures.percent(maxFullness),
            "If YARN shares these disks, set dfs.entropy.max-fullness some points below that, or"
                + " raise "
                + KEY));
  }
}
