package io.hdfsentropy.core.plan;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.disks.DiskRow;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.disks.ReliabilityModel;
import io.hdfsentropy.core.text.UserText;
import java.util.List;
import java.util.Optional;

/** What should be known before a first run, in the same words wherever it is said. */
public final class Cautions {
  private Cautions() {}

  public static ImmutableList<Caution> of(
      DiskTable table, List<GroupForecast> groups, double maxFullness, NodeManagerLimit yarn) {
    return ImmutableList.<Caution>builder()
        .addAll(ofAge(groups, maxFullness))
        .addAll(ofSettings(table, groups, maxFullness, yarn))
        .build();
  }

  public static ImmutableList<Caution> ofAge(List<GroupForecast> groups, double maxFullness) {
    ImmutableList.Builder<Caution> cautions = ImmutableList.builder();
    groups.forEach(group -> AgeEffect.of(group, maxFullness).ifPresent(cautions::add));
    return cautions.build();
  }

  /** All the others. Without groups, those that the file and the settings alone show. */
  public static ImmutableList<Caution> ofSettings(
      DiskTable table, List<GroupForecast> groups, double maxFullness, NodeManagerLimit yarn) {
    ImmutableList.Builder<Caution> cautions = ImmutableList.builder();
    ofMissingHours(table).ifPresent(cautions::add);
    yarn.check(groups, maxFullness).ifPresent(cautions::add);
    return cautions.build();
  }

  public static Optional<Caution> ofMissingHours(DiskTable table) {
    List<String> without =
        table.rows().stream()
            .filter(row -> !row.statesHours())
            .map(DiskRow::label)
            .collect(toImmutableList());
    if (table.model() == ReliabilityModel.OFF
        || without.isEmpty()
        || without.size() == table.rowCount()) {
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
