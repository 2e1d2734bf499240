package io.hdfsentropy.core.placement;

import io.hdfsentropy.core.balance.WaterFilling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Shares of new writes by the rate at which each rack earns credit: its free space times its speed.
 * The nodes of a rack share alike. The thesis also divides by the largest capacity and the best
 * speed, which changes no proportion.
 */
final class SpaceSpeedShares {
  private static final long MIN_RACK_FREE_BYTES = 4L << 30;

  /** A rack's nodes that can take a block. */
  private static final class Rack {
    final List<Integer> members = new ArrayList<>();
    double freeBytes;
    double totalRate;
  }

  private SpaceSpeedShares() {}

  static double[] of(PlacementGroup<?> group) {
    Map<String, Rack> racks = new HashMap<>();
    for (int i = 0; i < group.size(); i++) {
      if (group.isOpen(i)) {
        Rack rack = racks.computeIfAbsent(group.candidates.get(i).rack(), name -> new Rack());
        rack.members.add(i);
        rack.freeBytes += (double) group.candidates.get(i).freeBytes();
        rack.totalRate += group.candidates.get(i).usage().rate();
      }
    }
    // If every rack is under the minimum, applying it would only throw the weighting away.
    if (racks.values().stream().anyMatch(rack -> rack.freeBytes >= MIN_RACK_FREE_BYTES)) {
      racks.values().removeIf(rack -> rack.freeBytes < MIN_RACK_FREE_BYTES);
    }
    double totalCredit = racks.values().stream().mapToDouble(SpaceSpeedShares::creditRate).sum();
    double[] shares = new double[group.size()];
    for (Rack rack : racks.values()) {
      rack.members.forEach(i -> shares[i] = creditRate(rack) / totalCredit / rack.members.size());
    }
    return WaterFilling.share(1, shares, group.forEachOpen(group.room::largestShareOf));
  }

  /** Speed is the mean, since the free space already grows with the number of nodes. */
  private static double creditRate(Rack rack) {
    return Math.max(1, rack.freeBytes) * rack.totalRate / rack.members.size();
  }
}
