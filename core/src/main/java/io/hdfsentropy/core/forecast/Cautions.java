package io.hdfsentropy.core.forecast;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.model.ReliabilityModel;
import io.hdfsentropy.core.rates.RateRow;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.text.UserText;
import java.util.List;
import java.util.Optional;

/** What should be known before a first run, in the same words wherever it is said. */
public final class Cautions {
  private Cautions() {}

  /** Some cautions apply even without any group. */
  public static ImmutableList<Caution> of(
      RateTable table, List<GroupForecast> groups, double maxFullness, NodeManagerLimit yarn) {
    ImmutableList.Builder<Caution> cautions = ImmutableList.builder();
    if (groups.isEmpty() || !groups.stream().allMatch(GroupForecast::isMeasured)) {
      ofMissingHours(table).ifPresent(cautions::add);
    }
    for (GroupForecast group : groups) {
      MeasurementCautions.ofOverruledRates(group).ifPresent(cautions::add);
      MeasurementCautions.ofTwoStandards(group).ifPresent(cautions::add);
    }
    yarn.check(maxFullness).ifPresent(cautions::add);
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
}
