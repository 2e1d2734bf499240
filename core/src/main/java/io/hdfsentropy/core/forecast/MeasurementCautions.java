package io.hdfsentropy.core.forecast;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.Objects.requireNonNull;

import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Where the disks file and the DataNodes' measurements do not go together. */
final class MeasurementCautions {
  /** A stated and a measured rate differ by less for harmless reasons, such as the tracks read. */
  private static final double FAR_APART = 1.5;

  /** A weight that is changed by less makes the balancer move nothing. */
  private static final double NEARLY_ALL = 0.9;

  private MeasurementCautions() {}

  static Optional<Caution> ofOverruledRates(GroupForecast group) {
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

  /** Only a node without the disk monitor counts by its age, and only one with it by its link. */
  static Optional<Caution> ofTwoStandards(GroupForecast group) {
    Map<Boolean, List<NodeRate>> byMeasured =
        group.nodes().stream()
            .map(NodeForecast::rate)
            .filter(rate -> !rate.isAssumed())
            .collect(Collectors.partitioningBy(rate -> rate.measuredBytesPerSecond().isPresent()));
    List<NodeRate> measured = requireNonNull(byMeasured.get(true));
    List<NodeRate> others = requireNonNull(byMeasured.get(false));
    boolean byAge =
        !measured.isEmpty()
            && others.stream()
                .anyMatch(rate -> 1 / NodeRate.meanReadCost(rate.reliability()) < NEARLY_ALL);
    boolean byLink =
        measured.stream()
                .anyMatch(rate -> rate.bytesPerSecond() < NEARLY_ALL * rate.diskBytesPerSecond())
            && others.stream().anyMatch(rate -> !rate.linkBytesPerSecond().isPresent());
    return !byAge && !byLink
        ? Optional.empty()
        : Optional.of(
            Caution.of(
                group.storageType()
                    + ": only "
                    + measured.size()
                    + " of "
                    + group.nodes().size()
                    + " nodes are measured, and equal nodes get unequal shares, since "
                    + (byAge
                        ? "only the others count as slower for their age"
                        : "the others are not limited to their link"),
                "Do not balance until all are measured, or "
                    + (byAge
                        ? "set dfs.entropy.reliability to off"
                        : "fill in link_gbit_per_s in the disks file")));
  }
}
