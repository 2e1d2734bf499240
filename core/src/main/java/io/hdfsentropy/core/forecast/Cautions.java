package io.hdfsentropy.core.forecast;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.model.ReliabilityModel;
import io.hdfsentropy.core.rates.RateRow;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What should be known before a first run, in the same words wherever it is said. */
public final class Cautions {
  /** A stated and a measured rate differ by less for harmless reasons, such as the tracks read. */
  private static final double FAR_APART = 1.5;

  private Cautions() {}

  public static ImmutableList<Caution> of(
      RateTable table, List<GroupForecast> groups, double maxFullness, NodeManagerLimit yarn) {
    ImmutableList.Builder<Caution> cautions = ImmutableList.builder();
    groups.forEach(group -> AgeEffect.of(group).ifPresent(cautions::add));
    return cautions.addAll(ofSettings(table, groups, maxFullness, yarn)).build();
  }

  /** Returns all cautions but the one on age. Some of them apply even without any group. */
  public static ImmutableList<Caution> ofSettings(
      RateTable table, List<GroupForecast> groups, double maxFullness, NodeManagerLimit yarn) {
    ImmutableList.Builder<Caution> cautions = ImmutableList.builder();
    if (groups.isEmpty() || !groups.stream().allMatch(GroupForecast::isMeasured)) {
      ofMissingHours(table).ifPresent(cautions::add);
    }
    groups.forEach(group -> ofOverruledRates(group).ifPresent(cautions::add));
    yarn.check(groups, maxFullness).ifPresent(cautions::add);
    return cautions.build();
  }

  public static Optional<Caution> ofMissingHours(RateTable table) {
    long withRates = table.rows().stream().filter(RateRow::statesRate).count();
    List<String> without =
        table.rows().stream()
            .filter(row -> row.statesRate() && !row.statesHours())
            .map(RateRow::label)
            .collect(toImmutableList());
    if (table.model() == ReliabilityModel.OFF || without.isEmpty() || without.size() == withRates) {
      return Optional.empty();
    }
    return Optional.of(
        Caution.of(
            "Rows without power_on_hours count as new, and so draw data from the rows that have"
                + " hours: "
                + UserText.some(without),
            "Fill in their hours, with 0 for new disks, or set dfs.entropy.reliability to off"));
  }

  private static Optional<Caution> ofOverruledRates(GroupForecast group) {
    List<String> nodes = new ArrayList<>();
    for (NodeForecast node : group.nodes()) {
      double stated = node.rate().diskBytesPerSecond();
      double measured = node.rate().measuredBytesPerSecond().orElse(stated);
      // Two rates that are both beyond the link give the node the same share.
      double used = node.rate().bytesPerSecond();
      double usable = node.rate().toBuilder().diskBytesPerSecond(measured).build().bytesPerSecond();
      if (Math.max(used / usable, usable / used) >= FAR_APART) {
        nodes.add(
            quote(node.name())
                + " ("
                + Figures.rate(stated)
                + " in the file, "
                + Figures.rate(measured)
                + " measured)");
      }
    }
    return nodes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Caution.of(
                group.storageType()
                    + ": the disks file's rate wins, but is far from the measured one on "
                    + UserText.some(nodes),
                "Correct those rows, or leave their rate_mb_per_s empty so that the measured rate"
                    + " counts"));
  }
}
