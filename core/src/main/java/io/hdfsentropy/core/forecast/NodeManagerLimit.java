package io.hdfsentropy.core.forecast;

import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.text.Figures;
import java.util.List;
import java.util.Optional;

/** The fullness past which YARN takes a disk for bad, and in the end its NodeManager too. */
public final class NodeManagerLimit {
  public static final String KEY =
      "yarn.nodemanager.disk-health-checker.max-disk-utilization-per-disk-percentage";

  private static final double DEFAULT_PERCENT = 90;

  /** A node that is filled to the limit passes it with the first container's files. */
  private static final double MARGIN = 0.001;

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

  Optional<Caution> check(List<GroupForecast> groups, double maxFullness) {
    long filled =
        groups.stream()
            .flatMap(group -> group.nodes().stream())
            .filter(
                node ->
                    node.target().surplusBytes() < 0
                        && node.fullnessOnTarget() >= fullness - MARGIN)
            .map(NodeForecast::name)
            .distinct()
            .count();
    if (fullness == 1 || (filled == 0 && maxFullness <= fullness)) {
      return Optional.empty();
    }
    return Optional.of(
        Caution.of(
            "A NodeManager turns unhealthy when its disks pass "
                + Figures.percent(fullness)
                + ", and max-fullness is "
                + Figures.percent(maxFullness)
                + (filled == 0
                    ? ""
                    : "; balancing would fill " + Figures.count(filled, "node") + " that far"),
            "If YARN shares these disks, set dfs.entropy.max-fullness some points below that, or"
                + " raise "
                + KEY));
  }
}
